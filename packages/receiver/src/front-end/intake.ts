import { type Complex, type ComplexBuffer, copyComplexInto, viewComplex } from '@selora/dsp';
import { type Arena, Conditioner } from '@selora/dsp/internal';
import { median } from '../median.js';
import { blankImpulses, robustMean, UNEVEN_RATIO } from './impulses.js';
import { SampleRing } from './sample-ring.js';

/** The DC level is the median of this many block means, so that one loud block cannot move it. */
const DC_BLOCKS = 5;

/** A DC level below this part of the samples' size is within the error of its own estimate. */
const MIN_DC_PART = 0.02;

/**
 * Cuts the input into blocks of one size, which is why no result depends on how it was pushed, and
 * cleans each block: once for all channels.
 */
export class Intake {
  static words(blockLength: number): number {
    return SampleRing.words(blockLength) + 128;
  }

  samples = 0;
  invalidSamples = 0;
  /** Holds the latest block. */
  readonly ring: SampleRing;
  readonly #block: ComplexBuffer;
  readonly #conditioner: Conditioner;
  #filled = 0;
  /** The latest blocks' means, in no order. */
  #means = { re: [] as number[], im: [] as number[], count: 0 };

  /** @param pieceLength Wild samples are sought among so many at a time. */
  constructor(
    arena: Arena,
    blockLength: number,
    private readonly pieceLength = blockLength,
  ) {
    this.ring = new SampleRing(arena, blockLength, blockLength, 0);
    this.#block = this.ring.block;
    this.#conditioner = new Conditioner(arena);
  }

  /** Takes samples, and yields each block that they fill. A block is valid until the next. */
  *blocksOf(samples: ComplexBuffer): Generator<ComplexBuffer, void, void> {
    const blockLength = this.#block.re.length;
    for (let start = 0; start < samples.re.length; ) {
      if (this.#filled === 0) this.ring.advance();
      const part = viewComplex(samples, start, start + blockLength - this.#filled);
      copyComplexInto(part, this.#block, this.#filled);
      start += part.re.length;
      this.#filled += part.re.length;
      this.samples += part.re.length;
      if (this.#filled === blockLength) yield this.finishBlock();
    }
  }

  /** Gives the block, padded with zeros if it is not full, and starts the next. */
  finishBlock(): ComplexBuffer {
    const block = this.#block;
    if (this.#filled === 0) this.ring.advance();
    this.#padBlock();
    const { invalid, sum } = this.#conditioner.zeroInvalid(block);
    this.invalidSamples += invalid;
    if (this.#filled > invalid) {
      const level = this.#dcLevel(this.#clean(sum, invalid), invalid);
      if (this.#isWorthRemoving(level)) {
        this.#conditioner.subtract(block, level);
        this.#padBlock();
      }
    }
    this.#filled = 0;
    return block;
  }

  reset(): void {
    this.samples = 0;
    this.invalidSamples = 0;
    this.#filled = 0;
    this.#means = { re: [], im: [], count: 0 };
    this.ring.written = 0;
  }

  #isWorthRemoving({ re, im }: Complex): boolean {
    const { sum, largest } = this.#conditioner.sizes;
    const meanSize = sum / this.#filled;
    // A wild sample says nothing of the others' size.
    if (largest > UNEVEN_RATIO * meanSize) return true;
    return Math.abs(re) + Math.abs(im) > MIN_DC_PART * meanSize;
  }

  #padBlock(): void {
    if (this.#filled === this.ring.blockLength) return;
    this.#block.re.fill(0, this.#filled);
    this.#block.im.fill(0, this.#filled);
  }

  /** Blanks the block's wild samples, and returns a mean that no such sample has moved. */
  #clean(sum: Complex, invalid: number): Complex {
    const count = this.#filled - invalid;
    const { sizes } = this.#conditioner;
    if (sizes.largest * count <= UNEVEN_RATIO * sizes.sum) {
      return { re: sum.re / count, im: sum.im / count };
    }
    const filled = viewComplex(this.#block, 0, this.#filled);
    const mean = robustMean(filled);
    for (let start = 0; start < this.#filled; start += this.pieceLength) {
      blankImpulses(viewComplex(filled, start, start + this.pieceLength), mean);
    }
    return mean;
  }

  #dcLevel(mean: Complex, invalid: number): Complex {
    const means = this.#means;
    // The mean of a few samples at the end of the stream would be signal, not DC.
    if (means.count === 0 || 2 * (this.#filled - invalid) > this.ring.blockLength) {
      const oldest = means.count++ % DC_BLOCKS;
      means.re[oldest] = mean.re;
      means.im[oldest] = mean.im;
    }
    return { re: median(means.re), im: median(means.im) };
  }
}
