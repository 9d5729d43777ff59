import { createChirp } from '../chirp.js';
import { type ComplexBuffer, createComplexBuffer } from '../complex.js';
import { mixPlain } from '../resample/mixer.js';
import type { Arena } from './arena.js';
import { FftKernel, type FftWeights, fftKernelWords } from './fft-kernel.js';
import { createPeakKernel, type PeakKernel } from './peak-kernel.js';
import type { WasmFunctions } from './wasm-functions.js';

/** The chirp that a spectrum looks for. Bin k of `down-between` lies at k + 1/2 of `down`. */
export type SoughtChirp = 'up' | 'down' | 'down-between';

/** How a spectrum's powers join a running sum: sum = `decay` sum + min(`scale` power, `cap`). */
export interface Accumulation {
  readonly decay: number;
  readonly scale: number;
  readonly cap: number;
  readonly threshold: number;
}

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
  readonly #totals: Float32Array;
  /** Asking an array for its address is a call that V8 does not inline. */
  readonly #at: { re: number; im: number; power: number; totals: number };
  readonly #wasm: WasmFunctions | null;
  readonly #fft: FftKernel;
  readonly #weights: Readonly<Record<SoughtChirp, FftWeights>>;

  constructor(arena: Arena, sf: number) {
    const chips = 2 ** sf;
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
    this.meanPower = totals[0] / power.length;
    this.peakPower = totals[1];
  }

  /** Adds the spectrum to `sums`, of this arena, and tells whether any reaches the threshold. */
  accumulateInto(sums: Float32Array, { decay, scale, cap, threshold }: Accumulation): boolean {
    const { power } = this;
    if (this.#wasm) {
      const to = sums.byteOffset;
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
}
