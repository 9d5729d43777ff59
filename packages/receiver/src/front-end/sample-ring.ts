import { type ComplexBuffer, viewComplex } from '@selora/dsp';
import type { Arena } from '@selora/dsp/internal';

/** How many earlier samples lie unbroken before each block, for the filters that follow. */
export const RING_MARGIN = 128;

/** The latest samples of a stream that arrives in blocks of one size. */
export class SampleRing {
  static words(capacity: number): number {
    return 2 * (capacity + 2 * RING_MARGIN);
  }

  /** How many samples have arrived. */
  written = 0;
  readonly samples: ComplexBuffer;
  /** Where the latest block starts in {@link samples}. */
  blockIndex = RING_MARGIN;
  readonly #firstBlock: ComplexBuffer;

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
    this.#firstBlock = arena.part(this.samples, RING_MARGIN, RING_MARGIN + blockLength);
  }

  /** Moves on by a block, which the caller then fills. */
  advance(): void {
    const { re, im } = this.samples;
    this.blockIndex = this.indexOf(this.written);
    if (this.written === 0) {
      re.fill(0, 0, RING_MARGIN);
      im.fill(0, 0, RING_MARGIN);
    } else if (this.blockIndex === RING_MARGIN) {
      re.copyWithin(0, this.capacity);
      im.copyWithin(0, this.capacity);
    }
    this.written += this.blockLength;
  }

  /** The latest block. */
  get block(): ComplexBuffer {
    const start = this.blockIndex;
    if (start === RING_MARGIN) return this.#firstBlock;
    return viewComplex(this.samples, start, start + this.blockLength);
  }

  /** Where the latest block ends in {@link samples}. */
  get endIndex(): number {
    return this.blockIndex + this.blockLength;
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
