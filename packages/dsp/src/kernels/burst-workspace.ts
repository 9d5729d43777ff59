import { burstChips, type OverlapGrid, requireGrid } from '../grid.js';
import { Arena, type BackendOptions } from './arena.js';
import { BurstKernel } from './burst-kernel.js';

/** The longest burst, in chips: 512 MiB of samples. */
export const MAX_BURST_CHIPS = 2 ** 26;

const INITIAL_CHIRPS = 128;

/** Keeps a {@link BurstKernel} for a grid, and replaces it only when a longer burst comes. */
export class BurstWorkspace {
  #kernel: BurstKernel | undefined;

  /** @param spareWords How much of a kernel's arena its user needs, by the kernel's `maxChirps`. */
  constructor(
    private readonly grid: OverlapGrid,
    private readonly options: BackendOptions = {},
    private readonly spareWords: (maxChirps: number) => number = () => 0,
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
    const words = BurstKernel.words(grid, room) + this.spareWords(room);
    return new BurstKernel(new Arena(words, this.options), grid, room);
  }
}
