import {
  type BackendOptions,
  burstChips,
  type ComplexBuffer,
  concatComplex,
  createComplexBuffer,
  meanPower,
  type OverlapGrid,
  requireComplexBuffer,
  requireCount,
  requireInteger,
  requireNumber,
  requirePositive,
  requireSymbols,
  viewComplex,
} from '@selora/dsp';
import { BurstWorkspace } from '@selora/dsp/kernels';
import type { Burst } from '../detector.js';
import { type FadedBurst, reachChips } from './faded-burst.js';
import { MovingFilter } from './moving-filter.js';

/** A burst at a gain of 1, which any detector can read. */
export interface EqualisedBurst extends Burst {
  /** The median over the unknown slots. */
  readonly noisePower: number;
  /** The noise power under each unknown slot, which is high in a fade. */
  readonly slotNoisePowers: Float64Array;
  /** The mean power of what the guess left unexplained at the antennas. A better guess leaves less. */
  readonly misfitPower: number;
}

/** Keeps the filters' transforms long enough for a notch to be resolved. */
const MIN_HOP_CHIPS = 32;

/** A gain that a chirp survives is nearly a straight line over a quarter of one. */
const HOPS_IN_A_SYMBOL = 4;

const MAX_DELAY_CHIPS = 2 ** 14;

/** With no noise at all, a notch would be divided by zero. In units of the channel's power. */
const MIN_NOISE_POWER = 1e-5;

/** Under this SNR of a symbol nothing can be read, so a fade's noise is raised no further. */
const MIN_SYMBOL_SNR = 2;

/**
 * Undoes a known channel H, with the help of a guess x at what was sent:
 *
 *     z = x + W (y - H x),    W = conj(H) / (v Σ|H|² + σ²) / μ
 *
 * The sum is over the antennas, v is the power of the guess's error, and μ gives each chirp a gain
 * of 1. With no guess, this is the linear MMSE equaliser. With a right one, no echo is left and the
 * paths and antennas add by maximal ratio. A wrong chirp in the guess cancels out of its own
 * correlation, so the guess does not confirm itself.
 */
export class Equaliser {
  readonly #workspace: BurstWorkspace;
  readonly #filters = new Map<number, MovingFilter>();

  constructor(
    readonly grid: OverlapGrid,
    private readonly options: BackendOptions = {},
  ) {
    this.#workspace = new BurstWorkspace(grid, options);
  }

  /**
   * @param guess The first unknown symbols, or all of them, as far as they have been guessed.
   * @param errorPower v. By default it is that of all K chirps, or of one if all are guessed.
   */
  equalise(
    faded: FadedBurst,
    guess: ArrayLike<number> = [],
    errorPower = guess.length < faded.symbolCount ? this.grid.overlap : 1,
  ): EqualisedBurst {
    const { grid } = this;
    const { antennas, known, symbolCount, gainStepChips } = faded;
    requireFadedBurst(grid, faded);
    requireInteger('the length of the guess', guess.length, 0, symbolCount);
    requireSymbols('a guessed symbol', guess, grid.chips);
    requireNumber('errorPower', errorPower, 0);
    const filter = this.#filterFor(faded);
    const samples = this.#superpose(guess, faded);
    // What lies before the first unknown chirp is known, and is left as it was sent.
    const start = Math.max(0, known.length * grid.stepChips - filter.hopChips);
    const sent = viewComplex(samples, start);
    const { length } = sent.re;

    const channels = Array.from(antennas, ({ paths }) =>
      filter.responsesOf(paths, gainStepChips, start, length),
    );
    const misfits = Array.from(antennas, (antenna, i) => {
      const misfit = concatComplex([viewComplex(antenna.samples, start, start + length)]);
      filter.addInto(sent, channels[i], misfit, -1);
      return misfit;
    });
    const qualities = invert(channels, filter, grid.chips, errorPower, faded.noisePower);
    const correction = createComplexBuffer(length);
    for (let i = 0; i < misfits.length; i++) filter.addInto(misfits[i], channels[i], correction);
    const energies = addAndWeigh(correction, sent);

    const slotNoisePowers = Float64Array.from({ length: symbolCount }, (_, i) => {
      const from = (known.length + i) * grid.stepChips - start;
      const foreseen = 1 / qualities[Math.round((from + grid.chips / 2) / filter.hopChips)];
      const measured = (energies[from + grid.chips] - energies[from]) / grid.chips;
      const floor = guess.length === symbolCount ? measured : 0;
      return Math.max(foreseen - errorPower, floor, MIN_NOISE_POWER);
    });
    return {
      samples,
      gain: { re: 1, im: 0 },
      known,
      symbolCount,
      noisePower: symbolCount === 0 ? 0 : slotNoisePowers.toSorted()[symbolCount >> 1],
      slotNoisePowers,
      misfitPower: misfits.reduce((sum, misfit) => sum + meanPower(misfit), 0) / misfits.length,
    };
  }

  #filterFor(faded: FadedBurst): MovingFilter {
    const reach = reachChips(faded);
    const wanted = Math.min(faded.gainStepChips, this.grid.chips / HOPS_IN_A_SYMBOL);
    const hopChips = 1 << Math.ceil(Math.log2(Math.max(MIN_HOP_CHIPS, wanted, reach)));
    const key = reach === 0 ? -hopChips : hopChips;
    const filter = this.#filters.get(key) ?? new MovingFilter(hopChips, reach === 0, this.options);
    this.#filters.set(key, filter);
    return filter;
  }

  /** The chirps that are known or guessed, in a new buffer as long as the whole burst. */
  #superpose(guess: ArrayLike<number>, { known, symbolCount }: FadedBurst): ComplexBuffer {
    const kernel = this.#workspace.kernelFor(known.length + symbolCount);
    const sum = viewComplex(kernel.samples, 0, burstChips(this.grid, known.length + symbolCount));
    for (const part of [sum.re, sum.im]) part.fill(0);
    for (let slot = 0; slot < known.length; slot++) kernel.addChirp(slot, known[slot], 1);
    for (let i = 0; i < guess.length; i++) kernel.addChirp(known.length + i, guess[i], 1);
    return concatComplex([sum]);
  }
}

/** Adds a correction to what was sent, and returns its energy before each sample. */
function addAndWeigh({ re, im }: ComplexBuffer, sent: ComplexBuffer): Float64Array {
  const energies = new Float64Array(re.length + 1);
  for (let n = 0, energy = 0; n < re.length; n++) {
    sent.re[n] += re[n];
    sent.im[n] += im[n];
    energy = energy + re[n] * re[n] + im[n] * im[n];
    energies[n + 1] = energy;
  }
  return energies;
}

/**
 * Replaces each antenna's H by its W, and returns μ for each knot. 1/μ - v is the noise power that
 * the equaliser leaves there.
 */
function invert(
  channels: readonly ComplexBuffer[],
  { bins, hopChips }: MovingFilter,
  chips: number,
  errorPower: number,
  noisePower: number,
): Float64Array {
  const powers = new Float32Array(channels[0].re.length);
  for (const { re, im } of channels) {
    for (let at = 0; at < powers.length; at++) powers[at] += re[at] * re[at] + im[at] * im[at];
  }
  const total = channels.reduce((sum, channel) => sum + meanPower(channel), 0);
  const noise = Math.max(noisePower, MIN_NOISE_POWER * total, Number.MIN_VALUE);
  const passed = new Float64Array(powers.length / bins);
  for (let knot = 0, at = 0; knot < passed.length; knot++) {
    for (let bin = 0; bin < bins; bin++, at++) {
      passed[knot] += powers[at] / (errorPower * powers[at] + noise) / bins;
    }
  }
  const qualities = movingMean(passed, Math.ceil(chips / 2 / hopChips));
  for (const { re, im } of channels) {
    for (let knot = 0, at = 0; knot < passed.length; knot++) {
      const quality = Math.max(qualities[knot], 1 / (chips / MIN_SYMBOL_SNR + errorPower));
      for (let bin = 0; bin < bins; bin++, at++) {
        const divisor = (errorPower * powers[at] + noise) * quality;
        re[at] /= divisor;
        im[at] /= -divisor;
      }
    }
  }
  return qualities;
}

/** The mean within `reach` of each value, by the trapezoid rule. The ends are held. */
function movingMean(values: Float64Array, reach: number): Float64Array {
  const at = (i: number): number => values[Math.max(0, Math.min(values.length - 1, i))];
  return values.map((_, centre) => {
    let sum = 0;
    for (let i = centre - reach; i < centre + reach; i++) sum += at(i) + at(i + 1);
    return Math.max(sum / (4 * reach), Number.EPSILON ** 2);
  });
}

function requireFadedBurst(grid: OverlapGrid, faded: FadedBurst): void {
  const { antennas, known, symbolCount } = faded;
  requireCount('symbolCount', symbolCount);
  requireSymbols('a known symbol', known, grid.chips);
  requirePositive('gainStepChips', faded.gainStepChips);
  requireNumber('noisePower', faded.noisePower, 0);
  const length = burstChips(grid, known.length + symbolCount);
  if (antennas.length === 0) throw new RangeError('a burst needs at least one antenna');
  for (const { samples, paths } of antennas) {
    requireComplexBuffer('samples', samples);
    if (samples.re.length < length) {
      throw new RangeError(`the burst takes ${length} samples, got ${samples.re.length}`);
    }
    if (paths.length === 0 || paths.some(({ gains }) => !(gains.re.length > 0))) {
      throw new RangeError('an antenna needs at least one path, and a path at least one gain');
    }
  }
  requireNumber("a path's delayChips", reachChips(faded), -MAX_DELAY_CHIPS, MAX_DELAY_CHIPS);
}
