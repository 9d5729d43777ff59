import { type ComplexBuffer, copyComplexInto } from './complex.js';
import { Arena, type Backend, type BackendOptions } from './kernels/arena.js';
import {
  createFftKernel,
  type FftKernel,
  fftKernelWords,
  requireFftSize,
} from './kernels/fft-kernel.js';
import { requireComplexBuffer } from './require-arrays.js';
import { requireOptions } from './require-options.js';

/** A planned FFT: it allocates once, when it is made. The output may be the input. */
export class Fft {
  readonly size: number;
  readonly backend: Backend;
  readonly #kernel: FftKernel;
  readonly #work: ComplexBuffer;
  readonly #swapped: ComplexBuffer;

  /** @param size N: a power of two, from 2 to 2^22. */
  constructor(size: number, options?: BackendOptions) {
    requireFftSize(size);
    requireOptions('Fft', options, ['backend']);
    const arena = new Arena(fftKernelWords(size) + 2 * size, options);
    this.size = size;
    this.backend = arena.backend;
    this.#kernel = createFftKernel(arena, size);
    this.#work = arena.complex(size);
    this.#swapped = { re: this.#work.im, im: this.#work.re };
  }

  /** X[k] = Σ x[n] exp(-j2πkn/N). */
  forwardInto(input: ComplexBuffer, output: ComplexBuffer): void {
    this.#transform(input, output, this.#work);
  }

  /** x[n] = (1/N) Σ X[k] exp(j2πkn/N). */
  inverseInto(input: ComplexBuffer, output: ComplexBuffer): void {
    this.#transform(input, output, this.#swapped);
    const scale = 1 / this.size;
    for (let n = 0; n < this.size; n++) {
      output.re[n] *= scale;
      output.im[n] *= scale;
    }
  }

  #transform(input: ComplexBuffer, output: ComplexBuffer, work: ComplexBuffer): void {
    requireComplexBuffer('input', input);
    requireComplexBuffer('output', output);
    if (input.re.length !== this.size || output.re.length !== this.size) {
      throw new RangeError(
        `this FFT takes ${this.size} samples, got ${input.re.length} in and ${output.re.length} out`,
      );
    }
    copyComplexInto(input, this.#work);
    this.#kernel.forward(work, work);
    copyComplexInto(this.#work, output);
  }
}
