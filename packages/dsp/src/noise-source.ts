import { type ComplexBuffer, copyComplexInto, viewComplex } from './complex.js';
import { Arena, type BackendOptions } from './kernels/arena.js';
import { NoiseKernel } from './kernels/noise-kernel.js';
import type { Random } from './random.js';
import { requireNumber } from './require.js';
import { requireComplexBuffer } from './require-arrays.js';
import { requireOptions } from './require-options.js';

/** The samples that go through the kernel at once. */
const BLOCK_LENGTH = 2048;
/** Stronger noise would overflow a float32 when it is squared. */
const MAX_POWER = 1e36;

/** The kernel makes this many samples at a time. */
const GROUP = 4;

/** Circular complex Gaussian noise. Each part is exact out to 6.5 standard deviations. */
export class NoiseSource {
  readonly #kernel: NoiseKernel;
  /** Where the unused noise of the last group starts in the kernel's block. */
  #spare = 0;
  /** As much of the block as was last used. Frames are alike, and a new view takes as long as a copy. */
  #used: ComplexBuffer;

  constructor(options?: BackendOptions) {
    requireOptions('NoiseSource', options, ['backend']);
    this.#kernel = new NoiseKernel(
      new Arena(NoiseKernel.words(BLOCK_LENGTH), options),
      BLOCK_LENGTH,
    );
    this.#used = this.#kernel.block;
  }

  /**
   * Adds noise to every sample. It depends on `random` alone, of which each call draws 16 words.
   * @param noisePower σ²: the mean of |noise|², half of it in each part.
   */
  addInto(target: ComplexBuffer, noisePower: number, random: Random): void {
    this.#kernel.seed(random);
    this.#spare = 0;
    this.continueInto(target, noisePower);
  }

  /** Goes on where the last call ended, as if its buffer had been longer by this one. */
  continueInto(target: ComplexBuffer, noisePower: number): void {
    requireComplexBuffer('target', target);
    requireNumber('noise power', noisePower, 0, MAX_POWER);
    const kernel = this.#kernel;
    const { block } = kernel;
    let start = 0;
    for (; start < target.re.length && this.#spare % GROUP !== 0; start++, this.#spare++) {
      target.re[start] += block.re[this.#spare];
      target.im[start] += block.im[this.#spare];
    }
    for (; start < target.re.length; start += BLOCK_LENGTH) {
      const isWhole = start === 0 && target.re.length <= BLOCK_LENGTH;
      const part = isWhole ? target : viewComplex(target, start, start + BLOCK_LENGTH);
      const count = part.re.length;
      copyComplexInto(part, block);
      for (let n = count; n % GROUP !== 0; n++) block.re[n] = block.im[n] = 0;
      kernel.add(count, noisePower);
      copyComplexInto(count < BLOCK_LENGTH ? this.#firstOfBlock(count) : block, part);
      this.#spare = count;
    }
  }

  #firstOfBlock(count: number): ComplexBuffer {
    if (this.#used.re.length !== count) this.#used = viewComplex(this.#kernel.block, 0, count);
    return this.#used;
  }
}
