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

  constructor(arena: Arena) {
    this.#arena = arena;
    this.#wasm = arena.wasm;
  }

  /** Mixes a span, by default all of `input`. Up to three outputs after it are overwritten. */
  mixInto(
    input: ComplexBuffer,
    output: ComplexBuffer,
    oscillator: Oscillator,
    span: Span = { from: 0, to: 0, length: input.re.length },
  ): void {
    if (!this.#wasm || !(span.length > 0)) {
      mixPlain(input, output, oscillator, span);
      return;
    }
    const { phaseTurns, turnsPerSample, conjugate } = oscillator;
    const angle = 2 * Math.PI * (phaseTurns - Math.round(phaseTurns));
    const step = 2 * Math.PI * turnsPerSample;
    const x = this.#arena.locate(input);
    const y = this.#arena.locate(output);
    this.#wasm.mix(
      y.re + 4 * span.to,
      y.im + 4 * span.to,
      x.re + 4 * span.from,
      x.im + 4 * span.from,
      span.length,
      conjugate ? -1 : 1,
      Math.cos(angle),
      Math.sin(angle),
      Math.cos(step),
      Math.sin(step),
    );
  }
}
