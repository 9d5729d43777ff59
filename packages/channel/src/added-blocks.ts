import { type ComplexBuffer, createComplexBuffer } from '@selora/dsp';

/** Adds a signal that is made a block at a time, and so is the same however the stream is cut. */
export class AddedBlocks {
  readonly #block: ComplexBuffer;
  readonly #make: (zeros: ComplexBuffer, startSample: number) => void;
  #position = 0;

  /** @param make Adds the signal from `startSample` on to a block of zeros. */
  constructor(blockSamples: number, make: (zeros: ComplexBuffer, startSample: number) => void) {
    this.#block = createComplexBuffer(blockSamples);
    this.#make = make;
  }

  rewind(): void {
    this.#position = 0;
  }

  addInto({ re, im }: ComplexBuffer): void {
    const block = this.#block;
    for (let n = 0; n < re.length; ) {
      let next = this.#position % block.re.length;
      if (next === 0) {
        block.re.fill(0);
        block.im.fill(0);
        this.#make(block, this.#position);
      }
      const end = Math.min(re.length, n + block.re.length - next);
      this.#position += end - n;
      for (; n < end; n++, next++) {
        re[n] += block.re[next];
        im[n] += block.im[next];
      }
    }
  }
}
