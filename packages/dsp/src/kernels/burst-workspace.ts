import { burstChips, type OverlapGrid, requireGrid } from '../grid.js';
import { Arena, type BackendOptions } from './arena.js';
import type { BurstKernel } from './burst-kernel.js';
import { PlainBurstKernel } from './burst-kernel-plain.js';
import { SimdBurstKernel } from './burst-kernel-simd.js';
import { fftKernelWords } from './fft-kernel.js';
import { MIN_SIMD_SIZE } from './wasm-functions.js';

/** The longest burst, in chips: 512 MiB of samples. */
export const MAX_BURST_CHIPS = 2 ** 26;

const INITIAL_CHIRPS = 128;

/** Keeps a {@link BurstKernel} for a grid, and replaces it only when a longer burst comes. */
export class BurstWorkspace {
  #kernel: BurstKernel | undefined;

  constructor(
    private readonly grid: OverlapGrid,
    private readonly options: BackendOptions = {},
  ) {
    requireGrid(grid);
  }

  /** A kernel with room for `chirpCount` chirps. */
  kernelFor(chirpCount: number): BurstKernel {
    if (this.#kernel === undefined || this.#kernel.maxChirps < chirpCount) {
      this.#kernel = this.#create(chirpCount);
    }
    return this.#kernel;
  }

  #create(chirpCount: number): BurstKernel {
    const { grid } = this;
    const needed = burstChips(grid, chirpCount);
    if (needed > MAX_BURST_CHIPS) {
      throw new RangeError(`a burst may have ${MAX_BURST_CHIPS} chips; this one has ${needed}`);
    }
    const room = Math.max(INITIAL_CHIRPS, Math.ceil(1.25 * chirpCount));
    const words = 2 * burstChips(grid, room) + 16 * grid.chips + fftKernelWords(grid.chips);
    const arena = new Arena(words, this.options);
    return arena.backend === 'simd' && grid.chips >= MIN_SIMD_SIZE
      ? new SimdBurstKernel(arena, grid, room)
      : new PlainBurstKernel(arena, grid, room);
  }
}
