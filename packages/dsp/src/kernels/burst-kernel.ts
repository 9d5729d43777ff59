import { createChirp } from '../chirp.js';
import { type Complex, type ComplexBuffer, copyComplexInto } from '../complex.js';
import { burstChips, type OverlapGrid } from '../grid.js';
import { chirpPhaseSteps, cosineTable, PHASE_STEPS } from '../phase-law.js';
import type { Arena } from './arena.js';
import { createPeakKernel, type PeakKernel } from './peak-kernel.js';

const TURN = PHASE_STEPS - 1;
const QUARTER_TURN = PHASE_STEPS / 4;

/**
 * A burst at one sample a chip, with what modulators and detectors do to one: add or subtract a
 * slot's chirp, and correlate a slot with all of its M chirps. This class holds what the SIMD and
 * plain twins share. Slots and symbols are not checked here, since these calls are the hot loop.
 */
export abstract class BurstKernel {
  /** Room for `maxChirps` chirps. */
  readonly samples: ComplexBuffer;
  /** The last correlation, indexed by symbol. A lone unit chirp gives 1. */
  readonly row: Float32Array;
  /** Finds the large values of {@link row}. */
  readonly peaks: PeakKernel;
  /** Two periods of the basic up-chirp: chirp s is the part from chip s on, turned to phase 0. */
  protected readonly upChirps: ComplexBuffer;
  /** The basic down-chirp over M, and the same under the taper. */
  protected readonly downChirp: ComplexBuffer;
  protected readonly taperedDownChirp: ComplexBuffer;
  readonly #cosines = cosineTable();

  constructor(
    arena: Arena,
    readonly grid: OverlapGrid,
    readonly maxChirps: number,
  ) {
    const { sf, chips } = grid;
    this.samples = arena.complex(burstChips(grid, maxChirps));
    this.row = arena.floats(chips);
    this.peaks = createPeakKernel(arena, this.row);
    this.upChirps = arena.complex(2 * chips);
    const up = createChirp({ sf });
    copyComplexInto(up, this.upChirps);
    copyComplexInto(up, this.upChirps, chips);
    this.downChirp = arena.complex(chips);
    this.taperedDownChirp = arena.complex(chips);
    copyComplexInto(createChirp({ sf, down: true, amplitude: 1 / chips }), this.downChirp);
  }

  /** Copies `samples` in, multiplied by `factor`. */
  load(samples: ComplexBuffer, factor: Complex): void {
    copyComplexInto(samples, this.samples);
    if (factor.re !== 1 || factor.im !== 0) this.scale(samples.re.length, factor.re, factor.im);
  }

  /** False if one of the first `count` samples is NaN or infinite, or their sum overflows. */
  isFinite(count: number): boolean {
    return Number.isFinite(this.sumParts(0, count));
  }

  /** Adds chips `from` to `to` of the chirp that carries `symbol` in `slot`. -1 subtracts it. */
  addChirp(slot: number, symbol: number, amplitude: number, from = 0, to = this.grid.chips): void {
    const { sf, chips, stepChips } = this.grid;
    // x[n; s] = x[n + s; 0] conj(x[s; 0]), by eq. (2).
    const steps =
      chirpPhaseSteps(this.grid, slot, symbol) + ((symbol * (chips - symbol)) << (12 - sf));
    const re = amplitude * this.cos(steps);
    const im = amplitude * this.sin(steps);
    this.addUpChirp(slot * stepChips + from, symbol + from, to - from, re, im);
  }

  /** Sets the M weights that a tapered correlation gives to the chips of its window. */
  setTaper(weights: ArrayLike<number>): void {
    for (let n = 0; n < this.grid.chips; n++) {
      this.taperedDownChirp.re[n] = weights[n] * this.downChirp.re[n];
      this.taperedDownChirp.im[n] = weights[n] * this.downChirp.im[n];
    }
  }

  /** row[s] = Re Σ samples[n] conj(chirp s of the slot)[n] / M. */
  abstract correlate(slot: number, tapered?: boolean): void;

  /** row[s] = |Σ samples[n] conj(chirp s of the slot)[n] / M|². */
  abstract correlatePower(slot: number): void;

  /** Multiplies the first `count` samples, and perhaps three more, by re + j im. */
  abstract scale(count: number, re: number, im: number): void;

  /** samples[at + n] += (re + j im) upChirps[from + n], for n below `count`. */
  protected abstract addUpChirp(
    at: number,
    from: number,
    count: number,
    re: number,
    im: number,
  ): void;

  protected sumParts(from: number, to: number): number {
    const { re, im } = this.samples;
    let sum = 0;
    for (let n = from; n < to; n++) sum += re[n] + im[n];
    return sum;
  }

  protected cos(steps: number): number {
    return this.#cosines[steps & TURN];
  }

  protected sin(steps: number): number {
    return this.#cosines[(steps - QUARTER_TURN) & TURN];
  }
}
