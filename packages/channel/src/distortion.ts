import type { ComplexBuffer } from '@selora/dsp';
import { type Effect, fixedPath, InPlaceStage } from './stage.js';

/** Writes the output for one sample, as its real and imaginary parts. */
export type Curve = (re: number, im: number, output: Float64Array) => void;

/**
 * A curve with no memory. Its effect is measured on the signal itself, and split as Bussgang did:
 * the gain Σ y x* / Σ |x|², and a rest that does not correlate with the input.
 */
export class Distortion extends InPlaceStage {
  readonly #makeCurve: () => Curve;
  readonly #output = new Float64Array(2);
  #curve!: Curve;
  #sums = { count: 0, input: 0, output: 0, re: 0, im: 0 };

  /** @param makeCurve Called as each signal starts, since the curve may depend on its level. */
  constructor(makeCurve: () => Curve) {
    super();
    this.#makeCurve = makeCurve;
  }

  override effect(): Effect {
    const { count, input, output, re, im } = this.#sums;
    if (count === 0) return {};
    return {
      paths: [fixedPath({ re: re / input, im: im / input })],
      distortionPower: Math.max(0, output - (re * re + im * im) / input) / count,
    };
  }

  protected change({ re, im }: ComplexBuffer, startSample: number): void {
    if (startSample === 0) {
      this.#curve = this.#makeCurve();
      this.#sums = { count: 0, input: 0, output: 0, re: 0, im: 0 };
    }
    const [curve, y, sums] = [this.#curve, this.#output, this.#sums];
    for (let n = 0; n < re.length; n++) {
      const a = re[n];
      const b = im[n];
      curve(a, b, y);
      re[n] = y[0];
      im[n] = y[1];
      // The silence around a frame would thin out the mean.
      if (a === 0 && b === 0) continue;
      sums.count++;
      sums.input += a * a + b * b;
      sums.output += y[0] * y[0] + y[1] * y[1];
      sums.re += y[0] * a + y[1] * b;
      sums.im += y[1] * a - y[0] * b;
    }
  }
}
