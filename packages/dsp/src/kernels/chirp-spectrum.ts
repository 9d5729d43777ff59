import { createChirp } from '../chirp.js';
import type { ComplexBuffer } from '../complex.js';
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
  readonly #arena: Arena;
  readonly #wasm: WasmFunctions | null;
  readonly #fft: FftKernel;
  readonly #weights = new Map<SoughtChirp, FftWeights>();

  constructor(arena: Arena, sf: number) {
    const chips = 2 ** sf;
    this.#arena = arena;
    this.#wasm = arena.wasm;
    this.#fft = new FftKernel(arena, chips);
    this.bins = arena.complex(chips);
    this.power = arena.floats(chips);
    this.#totals = arena.floats(2);
    this.peaks = createPeakKernel(arena, this.power);
    const up = createChirp({ sf });
    const between = createChirp({ sf });
    for (let n = 0; n < chips; n++) {
      const angle = Math.atan2(up.im[n], up.re[n]) - (Math.PI * n) / chips;
      between.re[n] = Math.cos(angle);
      between.im[n] = Math.sin(angle);
    }
    this.#store('up', createChirp({ sf, down: true }));
    this.#store('down', up);
    this.#store('down-between', between);
  }

  /** Takes the spectrum of the 2^SF samples from `offset` on. */
  transform(samples: ComplexBuffer, offset: number, sought: SoughtChirp): void {
    const { bins, power } = this;
    const totals = this.#totals;
    this.#fft.forward(samples, bins, offset, this.#weights.get(sought));
    if (this.#wasm) {
      const re = bins.re.byteOffset;
      const im = bins.im.byteOffset;
      this.#wasm.powerAndTotals(power.byteOffset, re, im, power.length, totals.byteOffset);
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
      const to = this.#arena.address(sums);
      const from = power.byteOffset;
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

  #store(sought: SoughtChirp, weights: ComplexBuffer): void {
    this.#weights.set(sought, this.#fft.storeWeights(weights));
  }
}
