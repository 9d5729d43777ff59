import type { ComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';

/** What a mixer multiplies by: exp(j2π(`phaseTurns` + n `turnsPerSample`)). */
export interface Oscillator {
  readonly phaseTurns: number;
  readonly turnsPerSample: number;
  /** Conjugates the input first. */
  readonly conjugate: boolean;
}

/** `length` samples, read at `from` and written at `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

/** The float32 oscillator is set afresh this often, which keeps its error under -80 dB. */
const RUN_SAMPLES = 2048;

/** Mixes a span, by default all of `input`, in any buffers. The output may be the input. */
export function mixPlain(
  input: ComplexBuffer,
  output: ComplexBuffer,
  { phaseTurns, turnsPerSample, conjugate }: Oscillator,
  { from, to, length }: Span = { from: 0, to: 0, length: input.re.length },
): void {
  const sign = conjugate ? -1 : 1;
  const stepRe = Math.cos(2 * Math.PI * turnsPerSample);
  const stepIm = Math.sin(2 * Math.PI * turnsPerSample);
  // A running product in float64 stays within float32's precision for a billion samples.
  let re = Math.cos(2 * Math.PI * (phaseTurns % 1));
  let im = Math.sin(2 * Math.PI * (phaseTurns % 1));
  for (let n = 0; n < length; n++) {
    const a = input.re[from + n];
    const b = sign * input.im[from + n];
    output.re[to + n] = a * re - b * im;
    output.im[to + n] = a * im + b * re;
    const next = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = next;
  }
}

/** Shifts an arena's samples in frequency. {@link mixPlain} is its plain twin. */
export class Mixer {
  readonly #arena: Arena;
  readonly #wasm: WasmFunctions | null;
  readonly #phasors: Float32Array;

  constructor(arena: Arena) {
    this.#arena = arena;
    this.#wasm = arena.wasm;
    this.#phasors = arena.floats(10);
  }

  /** Mixes a span, by default all of `input`. Up to three outputs after it are overwritten. */
  mixInto(
    input: ComplexBuffer,
    output: ComplexBuffer,
    oscillator: Oscillator,
    span: Span = { from: 0, to: 0, length: input.re.length },
  ): void {
    if (!this.#wasm) {
      mixPlain(input, output, oscillator, span);
      return;
    }
    const { phaseTurns, turnsPerSample } = oscillator;
    const stepRe = Math.cos(2 * Math.PI * turnsPerSample);
    const stepIm = Math.sin(2 * Math.PI * turnsPerSample);
    const { from, to, length } = span;
    const twiceRe = stepRe * stepRe - stepIm * stepIm;
    const twiceIm = 2 * stepRe * stepIm;
    this.#phasors[8] = twiceRe * twiceRe - twiceIm * twiceIm;
    this.#phasors[9] = 2 * twiceRe * twiceIm;
    for (let start = 0; start < length; start += RUN_SAMPLES) {
      const turns = phaseTurns + start * turnsPerSample;
      const angle = 2 * Math.PI * (turns - Math.round(turns));
      let re = Math.cos(angle);
      let im = Math.sin(angle);
      // The kernel needs only the first four values of the oscillator.
      for (let lane = 0; lane < 4; lane++) {
        this.#phasors[lane] = re;
        this.#phasors[lane + 4] = im;
        const next = re * stepRe - im * stepIm;
        im = re * stepIm + im * stepRe;
        re = next;
      }
      this.#wasm.mix(
        this.#arena.address(output.re) + 4 * (to + start),
        output.im.byteOffset + 4 * (to + start),
        this.#arena.address(input.re) + 4 * (from + start),
        input.im.byteOffset + 4 * (from + start),
        Math.min(RUN_SAMPLES, length - start),
        oscillator.conjugate ? -1 : 1,
        this.#phasors.byteOffset,
      );
    }
  }
}
