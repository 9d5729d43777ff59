import { createChirp } from '../chirp.js';
import { type ComplexBuffer, createComplexBuffer } from '../complex.js';
import { mixPlain } from '../resample/mixer.js';
import type { Arena } from './arena.js';
import { FftKernel, type FftWeights, fftKernelWords } from './fft-kernel.js';
import { createPeakKernel, type PeakKernel } from './peak-kernel.js';
import { MIN_SIMD_SIZE, type WasmFunctions } from './wasm-functions.js';

/** The chirp that a spectrum looks for. Bin k of `down-between` lies at k + 1/2 of `down`. */
export type SoughtChirp = 'up' | 'down' | 'down-between';

/** How a spectrum's powers join a running sum: sum = `decay` sum + min(`scale` power, `cap`). */
export interface Accumulation {
  readonly decay: number;
  readonly scale: number;
  readonly cap: number;
  readonly threshold: number;
}

/** What {@link ChirpSpectrum.watch} adds to the sums, and what makes it stop. */
export interface Watch extends Omit<Accumulation, 'scale'> {
  /** Powers count in units of their window's mean, or of its peak over this if that is more. */
  readonly maxPeak: number;
  /** It stops at a window whose peak is more than this many times its mean. */
  readonly loudRatio: number;
}

/** A window with less power than this is silence, whose inverse would not fit a float32. */
const MIN_UNIT = 1e-36;

/** Dechirps one symbol of an arena's samples, and holds its spectrum until the next. */
export class ChirpSpectrum {
  static words(sf: number): number {
    return 16 * 2 ** sf + fftKernelWords(2 ** sf) + 512;
  }

  readonly bins: ComplexBuffer;
  readonly power: Float32Array;
  /** Finds the large values of {@link power}. */
  readonly peaks: PeakKernel;
  /** The mean of {@link power}. */
  meanPower = 0;
  /** The largest of {@link power}. */
  peakPower = 0;
  /** Whether a sum reached the threshold in the last window that was watched. */
  hasReached = false;
  readonly #totals: Float32Array;
  /** Asking an array for its address is a call that V8 does not inline. */
  readonly #at: { re: number; im: number; power: number; totals: number };
  /** The same and the FFT's, in the order that assembly/watch.ts reads them. */
  readonly #addresses: number;
  readonly #arena: Arena;
  readonly #wasm: WasmFunctions | null;
  readonly #fft: FftKernel;
  readonly #weights: Readonly<Record<SoughtChirp, FftWeights>>;

  constructor(arena: Arena, sf: number) {
    const chips = 2 ** sf;
    this.#arena = arena;
    this.#wasm = arena.wasm;
    this.#fft = new FftKernel(arena, chips);
    this.bins = arena.complex(chips);
    this.power = arena.floats(chips);
    this.#totals = arena.floats(2);
    const at = (values: Float32Array): number => arena.address(values);
    this.#at = {
      re: at(this.bins.re),
      im: at(this.bins.im),
      power: at(this.power),
      totals: at(this.#totals),
    };
    const addresses = arena.ints(6);
    const { re, im, power, totals } = this.#at;
    addresses.set([re, im, power, totals, this.#fft.tables, this.#fft.scratch]);
    this.#addresses = arena.address(addresses);
    this.peaks = createPeakKernel(arena, this.power);
    const up = createChirp({ sf });
    const between = createComplexBuffer(chips);
    mixPlain(up, between, { phaseTurns: 0, turnsPerSample: -0.5 / chips, conjugate: false });
    this.#weights = {
      up: this.#fft.storeWeights({ re: up.re, im: up.im.map((value) => -value) }),
      down: this.#fft.storeWeights(up),
      'down-between': this.#fft.storeWeights(between),
    };
  }

  /** Takes the spectrum of the 2^SF samples from `offset` on. */
  transform(samples: ComplexBuffer, offset: number, sought: SoughtChirp): void {
    const { bins, power } = this;
    const totals = this.#totals;
    this.#fft.forward(samples, bins, offset, this.#weights[sought]);
    if (this.#wasm) {
      const at = this.#at;
      this.#wasm.powerAndTotals(at.power, at.re, at.im, power.length, at.totals);
    } else {
      totals.fill(0);
      for (let k = 0; k < power.length; k++) {
        power[k] = bins.re[k] ** 2 + bins.im[k] ** 2;
        totals[0] += power[k];
        totals[1] = Math.max(totals[1], power[k]);
      }
    }
    this.#takeTotals();
  }

  /**
   * Transforms up to `count` windows from `offset` on, and adds each to `sums`, of this arena. It
   * stops early after one that is loud or in which a sum reaches the threshold, and holds the last
   * one's spectrum. Returns how many it took.
   */
  watch(
    samples: ComplexBuffer,
    offset: number,
    count: number,
    sought: SoughtChirp,
    sums: Float32Array,
    { decay, cap, threshold, maxPeak, loudRatio }: Watch,
  ): number {
    const chips = this.power.length;
    if (offset < 0 || count < 1 || offset + count * chips > samples.re.length) {
      throw new RangeError(`${count} windows from sample ${offset} leave the samples`);
    }
    if (this.#wasm && chips >= MIN_SIMD_SIZE) {
      const x = this.#arena.locate(samples);
      const taken = this.#wasm.watchWindows(
        x.re + 4 * offset,
        x.im + 4 * offset,
        count,
        chips,
        this.#weights[sought].address,
        this.#addresses,
        this.#arena.address(sums),
        decay,
        cap,
        maxPeak,
        MIN_UNIT,
        threshold,
        loudRatio,
      );
      this.#takeTotals();
      this.hasReached = taken < 0;
      return Math.abs(taken);
    }
    for (let taken = 1; ; taken++) {
      this.transform(samples, offset + (taken - 1) * chips, sought);
      const unit = Math.max(this.meanPower, this.peakPower / maxPeak);
      const scale = unit > MIN_UNIT ? 1 / unit : 0;
      this.hasReached = this.accumulateInto(sums, { decay, scale, cap, threshold });
      const isLoud = this.peakPower > loudRatio * this.meanPower;
      if (this.hasReached || isLoud || taken === count) return taken;
    }
  }

  /** Adds the spectrum to `sums`, of this arena, and tells whether any reaches the threshold. */
  accumulateInto(sums: Float32Array, { decay, scale, cap, threshold }: Accumulation): boolean {
    const { power } = this;
    if (this.#wasm) {
      const to = this.#arena.address(sums);
      const from = this.#at.power;
      return (
        this.#wasm.accumulateCapped(to, from, power.length, decay, scale, cap, threshold) !== 0
      );
    }
    let reached = false;
    for (let k = 0; k < power.length; k++) {
      sums[k] = decay * sums[k] + Math.min(cap, scale * power[k]);
      reached ||= sums[k] >= threshold;
    }
    return reached;
  }

  #takeTotals(): void {
    this.meanPower = this.#totals[0] / this.power.length;
    this.peakPower = this.#totals[1];
  }
}
