import { type ComplexBuffer, viewComplex } from '@selora/dsp';
import type { Arena } from '@selora/dsp/internal';

/** How many earlier samples lie unbroken before each block, for the filters that follow. */
export const RING_MARGIN = 128;

/** The latest samples of a stream that arrives in blocks of one size. */
export class SampleRing {
  /** How many samples have arrived. */
  written = 0;
  readonly samples: ComplexBuffer;

  /**
   * @param capacity A multiple of `blockLength`.
   * @param origin Where the channel's first sample lies in this stream, which filters have delayed.
   */
  constructor(
    arena: Arena,
    readonly blockLength: number,
    readonly capacity: number,
    readonly origin: number,
  ) {
    this.samples = arena.complex(RING_MARGIN + capacity);
  }

  /** Moves on by a block, which the caller then fills. */
  nextBlock(): ComplexBuffer {
    if (this.written % this.capacity === 0) {
      for (const part of [this.samples.re, this.samples.im]) {
        if (this.written === 0) part.fill(0, 0, RING_MARGIN);
        else part.copyWithin(0, this.capacity);
      }
    }
    this.written += this.blockLength;
    return this.lastBlock(0);
  }

  /** The latest block, led by up to {@link RING_MARGIN} earlier samples. */
  lastBlock(lead: number): ComplexBuffer {
    const end = this.endIndex;
    return viewComplex(this.samples, end - this.blockLength - lead, end);
  }

  /** Where the latest block ends in {@link samples}. */
  get endIndex(): number {
    return this.indexOf(this.written - this.blockLength) + this.blockLength;
  }

  /** Whether the samples `first` to `end` are all held, one after another. */
  holdsUnbroken(first: number, end: number): boolean {
    const isHeld = first >= this.oldest && end <= this.written;
    return isHeld && this.indexOf(first) + end - first <= this.samples.re.length;
  }

  /** The index of the earliest sample still held. */
  get oldest(): number {
    return Math.max(0, this.written - this.capacity);
  }

  /** Where a held sample lies in {@link samples}. The later ones follow until that array ends. */
  indexOf(sample: number): number {
    return RING_MARGIN + (sample % this.capacity);
  }
}
