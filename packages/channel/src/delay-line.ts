import { type ComplexBuffer, concatComplex, createComplexBuffer, viewComplex } from '@selora/dsp';
import type { LowPass } from '@selora/dsp/internal';

/** Kaiser's β for a ripple of about -80 dB. */
const KAISER_BETA = 8;

/** The sinc that reads a signal between its samples. */
export function delayFilter(samplesPerChip: number): LowPass {
  // From 2 samples a chip up, half the band is empty, and a quarter of the taps are enough.
  return { cutoff: 0.5, halfWidth: samplesPerChip < 2 ? 32 : 8, beta: KAISER_BETA };
}

/** The last samples of a stream, for a filter that reaches back. Before the start is silence. */
export class History {
  #samples: ComplexBuffer;
  /** How many samples the stream has had. */
  count = 0;

  constructor(readonly length: number) {
    this.#samples = createComplexBuffer(length);
  }

  clear(): void {
    this.#samples = createComplexBuffer(this.length);
    this.count = 0;
  }

  /** The history and then the chunk, in one buffer. */
  extend(chunk: ComplexBuffer): ComplexBuffer {
    const joined = concatComplex([this.#samples, chunk]);
    this.#samples = viewComplex(joined, chunk.re.length);
    this.count += chunk.re.length;
    return joined;
  }
}
