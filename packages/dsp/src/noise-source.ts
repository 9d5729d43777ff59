import { type ComplexBuffer, copyComplexInto, viewComplex } from './complex.js';
import { Arena, type BackendOptions } from './kernels/arena.js';
import { createNoiseKernel, type NoiseKernel } from './kernels/noise-kernel.js';
import type { Random } from './random.js';

const BLOCK_LENGTH = 2048;

/** Circular complex Gaussian noise. Each part is exact out to 6.5 standard deviations. */
export class NoiseSource {
  readonly #kernel: NoiseKernel;

  constructor(options?: BackendOptions) {
    this.#kernel = createNoiseKernel(new Arena(4 * BLOCK_LENGTH, options), BLOCK_LENGTH);
  }

  /**
   * Adds noise to every sample. It depends on `random` alone, of which each call draws 16 words.
   * @param noisePower σ²: the mean of |noise|², half of it in each part.
   */
  addInto(target: ComplexBuffer, noisePower: number, random: Random): void {
    if (!(noisePower >= 0 && noisePower <= 1e36)) {
      throw new RangeError(`noise power must be from 0 to 1e36, got ${noisePower}`);
    }
    const kernel = this.#kernel;
    kernel.seed(random);
    for (let start = 0; start < target.re.length; start += BLOCK_LENGTH) {
      const part = viewComplex(target, start, start + BLOCK_LENGTH);
      const count = part.re.length;
      copyComplexInto(part, kernel.block);
      kernel.add(count, noisePower);
      copyComplexInto(
        count < BLOCK_LENGTH ? viewComplex(kernel.block, 0, count) : kernel.block,
        part,
      );
    }
  }
}
