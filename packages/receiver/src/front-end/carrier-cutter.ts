import { type ComplexBuffer, viewComplex } from '@selora/dsp';
import { type Arena, createFftKernel, fftKernelWords } from '@selora/dsp/internal';
import { vertexOf } from '../vertex.js';
import type { Cleaner } from './decimator.js';
import type { ChannelPlan } from './plan.js';
import type { SampleRing } from './sample-ring.js';

/** The most samples in which a carrier is looked for. */
const MAX_PROBE_SIZE = 1024;

/** A carrier's amplitude and phase are followed through so many cells of a piece. */
const CELLS = 16;

/** A carrier with less of a stream's power than this costs a frame about 1 dB at most. */
const MIN_SHARE = 0.12;

/** A new carrier must be there in this many cells. A chirp sweeps past in a quarter of them. */
const MIN_CELLS = 6;

const MAX_CARRIERS = 4;

/** A stream with no carrier is probed once in so many pieces, and when its power rises by this ratio. */
const PROBE_INTERVAL = 8;
const POWER_RISE = 1.3;

/** A piece's power is taken from about this many of its samples. */
const POWER_SAMPLES = 256;

/** What is remembered of one stream. */
interface Watch {
  /** In cycles a sample. */
  frequencies: number[];
  piecesSinceProbe: number;
  probedPower: number;
}

/**
 * Takes steady tones out of pieces of samples. A tone's gain is measured in each cell of a piece, and
 * subtracted along straight lines between them. That is a notch about 16 cycles a piece wide, which
 * takes 1% or so from a chirp.
 */
export class CarrierCutter implements Cleaner {
  static readonly words = fftKernelWords(MAX_PROBE_SIZE) + 2 * MAX_PROBE_SIZE + 64;

  /** None if the pieces are too short for the slowest chirp to sweep past a carrier's notch. */
  static forChannel(arena: Arena, plan: ChannelPlan): CarrierCutter | undefined {
    const pieceSeconds = (plan.pieceLength * 2 ** plan.firstStage) / plan.sampleRateHz;
    const sweptCycles =
      (pieceSeconds * Math.min(...plan.bandwidthHz)) ** 2 / 2 ** Math.max(...plan.sf);
    const shortestPiece = plan.pieceLength >> (plan.capacities.length - 1);
    const isLongEnough = sweptCycles >= 4 * CELLS && shortestPiece >= CELLS ** 2;
    return isLongEnough ? new CarrierCutter(arena, plan.pieceLength, shortestPiece) : undefined;
  }

  readonly #fft: ReturnType<typeof createFftKernel>;
  readonly #spectrum: ComplexBuffer;
  #watches: Watch[] = [];

  /** @param shortestPiece How many samples the pieces have at least. */
  private constructor(
    arena: Arena,
    private readonly pieceLength: number,
    shortestPiece: number,
  ) {
    const size = Math.min(MAX_PROBE_SIZE, 2 ** Math.floor(Math.log2(shortestPiece)));
    this.#fft = createFftKernel(arena, size);
    this.#spectrum = arena.complex(size);
  }

  reset(): void {
    this.#watches = [];
  }

  /** Cleans the latest block of one of any number of streams. */
  clean({ samples, blockIndex, endIndex }: SampleRing, halvings: number): void {
    this.#watches[halvings] ??= {
      frequencies: [],
      piecesSinceProbe: PROBE_INTERVAL,
      probedPower: 0,
    };
    const watch = this.#watches[halvings];
    const length = this.pieceLength >> halvings;
    for (let start = blockIndex; start < endIndex; start += length) {
      if (watch.frequencies.length > 0) {
        const piece = viewComplex(samples, start, start + length);
        watch.frequencies = watch.frequencies.flatMap((known) => cutTone(piece, known, 0) ?? []);
      }
      const hasRisen = roughPower(samples, start, length) > POWER_RISE * watch.probedPower;
      if (++watch.piecesSinceProbe < PROBE_INTERVAL && !hasRisen) continue;
      this.#cutNew(viewComplex(samples, start, start + length), watch, hasRisen);
    }
  }

  #cutNew(piece: ComplexBuffer, watch: Watch, hasRisen: boolean): void {
    const kept = watch.frequencies;
    watch.piecesSinceProbe = 0;
    while (kept.length < MAX_CARRIERS) {
      const rough = this.#probe(piece);
      if (rough === undefined) break;
      // The probe is too short to give the frequency to within a cell's reach.
      const finer = refined(rough, meansOf(piece, rough, this.#fft.size / 2));
      const frequency = cutTone(piece, finer, MIN_CELLS);
      if (frequency === undefined) {
        // It may be a carrier that has only just begun, so the next piece is probed too.
        if (hasRisen) watch.piecesSinceProbe = PROBE_INTERVAL;
        break;
      }
      kept.push(frequency);
    }
    watch.probedPower = roughPower(piece);
  }

  /** The frequency of a narrow peak that holds much of the power at the piece's end. */
  #probe(piece: ComplexBuffer): number | undefined {
    const { size } = this.#fft;
    const { re, im } = this.#spectrum;
    this.#fft.forward(piece, this.#spectrum, piece.re.length - size);
    let peak = 0;
    let peakPower = 0;
    let total = 0;
    for (let bin = 0; bin < size; bin++) {
      const power = re[bin] * re[bin] + im[bin] * im[bin];
      total += power;
      if (power <= peakPower) continue;
      peak = bin;
      peakPower = power;
    }
    const heightAt = (bin: number): number => Math.hypot(re[bin % size], im[bin % size]);
    const before = heightAt(peak + size - 1);
    const at = heightAt(peak);
    const after = heightAt(peak + 1);
    const isTone = before ** 2 + at ** 2 + after ** 2 > MIN_SHARE * total;
    return isTone ? (peak + vertexOf(before, at, after)) / size : undefined;
  }
}

/** A tone's gain in each of some equal parts of a piece. */
interface Means {
  readonly re: Float64Array;
  readonly im: Float64Array;
  readonly cellLength: number;
}

/** Subtracts a tone and returns its frequency, unless it is too weak or there in too few cells. */
function cutTone(piece: ComplexBuffer, rough: number, minCells: number): number | undefined {
  const cellLength = Math.floor(piece.re.length / CELLS);
  const frequency = refined(rough, meansOf(piece, rough, cellLength));
  const means = meansOf(piece, frequency, cellLength);
  const powers = means.re.map((re, cell) => re ** 2 + means.im[cell] ** 2);
  const strongest = Math.max(...powers);
  const cells = powers.filter((power) => power > strongest / 4).length;
  const power = powers.reduce((sum, each) => sum + each) / powers.length;
  if (cells < minCells || !(power > (MIN_SHARE / 2) * roughPower(piece))) return undefined;
  subtract(piece, frequency, means);
  return frequency;
}

function meansOf({ re, im }: ComplexBuffer, frequency: number, cellLength: number): Means {
  const count = Math.floor(re.length / cellLength);
  const means = { re: new Float64Array(count), im: new Float64Array(count), cellLength };
  const [stepRe, stepIm] = [Math.cos(2 * Math.PI * frequency), Math.sin(2 * Math.PI * frequency)];
  let cos = 1;
  let sin = 0;
  for (let cell = 0, n = 0; cell < count; cell++) {
    let sumRe = 0;
    let sumIm = 0;
    for (const end = n + cellLength; n < end; n++) {
      sumRe += re[n] * cos + im[n] * sin;
      sumIm += im[n] * cos - re[n] * sin;
      const next = cos * stepRe - sin * stepIm;
      sin = cos * stepIm + sin * stepRe;
      cos = next;
    }
    means.re[cell] = sumRe / cellLength;
    means.im[cell] = sumIm / cellLength;
  }
  return means;
}

/** A frequency, corrected by how the gains that it gave turn from cell to cell. */
function refined(frequency: number, { re, im, cellLength }: Means): number {
  let sumRe = 0;
  let sumIm = 0;
  for (let cell = 1; cell < re.length; cell++) {
    sumRe += re[cell] * re[cell - 1] + im[cell] * im[cell - 1];
    sumIm += im[cell] * re[cell - 1] - re[cell] * im[cell - 1];
  }
  return frequency + Math.atan2(sumIm, sumRe) / (2 * Math.PI * cellLength);
}

function subtract({ re, im }: ComplexBuffer, frequency: number, means: Means): void {
  const [stepRe, stepIm] = [Math.cos(2 * Math.PI * frequency), Math.sin(2 * Math.PI * frequency)];
  let cos = 1;
  let sin = 0;
  for (let n = 0; n < re.length; n++) {
    const position = (n + 0.5) / means.cellLength - 0.5;
    const cell = Math.max(0, Math.min(means.re.length - 2, Math.floor(position)));
    const gainRe = means.re[cell] + (position - cell) * (means.re[cell + 1] - means.re[cell]);
    const gainIm = means.im[cell] + (position - cell) * (means.im[cell + 1] - means.im[cell]);
    re[n] -= gainRe * cos - gainIm * sin;
    im[n] -= gainRe * sin + gainIm * cos;
    const next = cos * stepRe - sin * stepIm;
    sin = cos * stepIm + sin * stepRe;
    cos = next;
  }
}

function roughPower({ re, im }: ComplexBuffer, start = 0, length = re.length): number {
  // An odd stride keeps clear of the period of a chirp.
  const stride = Math.floor(length / POWER_SAMPLES) | 1;
  let energy = 0;
  for (let n = start; n < start + length; n += stride) energy += re[n] * re[n] + im[n] * im[n];
  return energy / Math.ceil(length / stride);
}
