import {
  type BackendOptions,
  burstChips,
  type ComplexBuffer,
  copyComplexInto,
  createComplexBuffer,
  type OverlapGrid,
  requireComplexBuffer,
  requireOptions,
  requireSymbols,
} from '@selora/dsp';
import { BurstWorkspace } from '@selora/dsp/kernels';

/**
 * Makes bursts at one sample a chip: the sum of unit chirps, of which the i-th starts at sample iλ
 * with the phase that the grid's law gives it (the paper's eq. 6).
 */
export class Superposer {
  readonly #workspace: BurstWorkspace;

  constructor(
    readonly grid: OverlapGrid,
    options?: BackendOptions,
  ) {
    requireOptions('Superposer', options, ['backend']);
    this.#workspace = new BurstWorkspace(grid, options);
  }

  /** Overwrites the first `burstChips(grid, symbols.length)` samples of `target`. */
  superposeInto(symbols: ArrayLike<number>, target: ComplexBuffer): void {
    requireSymbols('symbols', symbols, this.grid.chips);
    requireComplexBuffer('target', target);
    const length = burstChips(this.grid, symbols.length);
    if (target.re.length < length) {
      throw new RangeError(`the burst has ${length} samples, the target only ${target.re.length}`);
    }
    const kernel = this.#workspace.kernelFor(symbols.length);
    kernel.symbols.set(symbols);
    copyComplexInto(kernel.superpose(symbols.length), target);
  }
}

/** One burst in a new buffer. For many bursts, keep a {@link Superposer}. */
export function superpose(grid: OverlapGrid, symbols: ArrayLike<number>): ComplexBuffer {
  const burst = createComplexBuffer(burstChips(grid, symbols.length));
  new Superposer(grid).superposeInto(symbols, burst);
  return burst;
}
