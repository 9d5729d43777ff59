import { type ComplexBuffer, copyComplexInto, createComplexBuffer, viewComplex } from '@selora/dsp';
import { Arena, Interpolator } from '@selora/dsp/internal';

/** The filter reaches this many chips each way, for an edge a tenth of the bandwidth wide. */
const REACH_CHIPS = 16;
/** Kaiser's β for a stop band 55 dB down. */
const KAISER_BETA = 5;
const BLOCK_OUTPUTS = 1024;
/** What `Interpolator` takes of an arena: some words, and more for each sample that it reaches. */
const INTERPOLATOR_WORDS = { fixed: 2400, perSample: 140 };

/** Takes whole frames from one number of samples a chip to another, through a low-pass filter. */
export class RateChanger {
  readonly #step: number;
  readonly #interpolator: Interpolator;
  readonly #input: ComplexBuffer;
  readonly #output: ComplexBuffer;

  /** @param bandwidths The width that passes, in LoRa bandwidths. */
  constructor(fromSamplesPerChip: number, toSamplesPerChip: number, bandwidths = 1) {
    this.#step = fromSamplesPerChip / toSamplesPerChip;
    const halfWidth = 4 * Math.ceil((REACH_CHIPS * fromSamplesPerChip) / 4);
    const inputs = Math.ceil(BLOCK_OUTPUTS * this.#step) + 2 * halfWidth + 8;
    const { fixed, perSample } = INTERPOLATOR_WORDS;
    const arena = new Arena(fixed + perSample * halfWidth + 2 * (inputs + BLOCK_OUTPUTS));
    const cutoff = bandwidths / 2 / fromSamplesPerChip;
    this.#interpolator = new Interpolator(arena, { cutoff, halfWidth, beta: KAISER_BETA });
    this.#input = { re: arena.floats(inputs), im: arena.floats(inputs) };
    this.#output = { re: arena.floats(BLOCK_OUTPUTS), im: arena.floats(BLOCK_OUTPUTS) };
  }

  /** The frame at the new rate, in a new buffer that starts at the same time. */
  apply(samples: ComplexBuffer): ComplexBuffer {
    const input = this.#input;
    const { reach } = this.#interpolator;
    const changed = createComplexBuffer(Math.ceil(samples.re.length / this.#step));
    for (let done = 0; done < changed.re.length; done += BLOCK_OUTPUTS) {
      const position = done * this.#step;
      const first = Math.floor(position) - reach;
      input.re.fill(0);
      input.im.fill(0);
      const part = viewComplex(samples, Math.max(0, first), first + input.re.length);
      copyComplexInto(part, input, Math.max(0, -first));
      this.#interpolator.readInto(input, this.#output, position - first, this.#step);
      copyComplexInto(viewComplex(this.#output, 0, changed.re.length - done), changed, done);
    }
    return changed;
  }
}
