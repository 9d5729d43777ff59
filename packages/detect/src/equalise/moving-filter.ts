import { type BackendOptions, type ComplexBuffer, createComplexBuffer, Fft } from '@selora/dsp';
import { gainAt, type Path } from './faded-burst.js';

/** Two hops of samples, and one of zeros on each side for the filter to spread into. */
const HOPS_IN_A_TRANSFORM = 4;

/**
 * Applies a filter that changes with time. The filter is a list of frequency responses, one at each
 * knot, and the knots are a hop apart. The samples around each knot are weighted by a triangle,
 * filtered by FFT and added up, so the response moves in a straight line from knot to knot. A flat
 * filter has one bin a knot, and needs no FFT.
 */
export class MovingFilter {
  readonly bins: number;
  readonly #fft: Fft | undefined;
  readonly #work: ComplexBuffer;

  /** @param hopChips A power of two, and at least the longest delay. */
  constructor(
    readonly hopChips: number,
    isFlat: boolean,
    options?: BackendOptions,
  ) {
    this.bins = isFlat ? 1 : HOPS_IN_A_TRANSFORM * hopChips;
    this.#fft = isFlat ? undefined : new Fft(this.bins, options);
    this.#work = createComplexBuffer(this.bins);
  }

  /** How many knots cover so many samples. */
  knotsFor(length: number): number {
    return Math.ceil(length / this.hopChips) + 1;
  }

  /** The responses of some paths together, knot after knot, for `length` samples from `start`. */
  responsesOf(
    paths: readonly Path[],
    gainStepChips: number,
    start: number,
    length: number,
  ): ComplexBuffer {
    const { bins, hopChips } = this;
    const knots = this.knotsFor(length);
    const responses = createComplexBuffer(knots * bins);
    const { re, im } = responses;
    for (const path of paths) {
      const unit = this.#unitResponse(path);
      for (let knot = 0, at = 0; knot < knots; knot++) {
        const gain = gainAt(path.gains, (start + knot * hopChips) / gainStepChips);
        for (let bin = 0; bin < bins; bin++, at++) {
          re[at] += gain.re * unit.re[bin] - gain.im * unit.im[bin];
          im[at] += gain.re * unit.im[bin] + gain.im * unit.re[bin];
        }
      }
    }
    return responses;
  }

  /** Adds `sign` times the filtered input to the output, which is as long. */
  addInto(input: ComplexBuffer, responses: ComplexBuffer, output: ComplexBuffer, sign = 1): void {
    const knots = this.knotsFor(input.re.length);
    for (let knot = 0; knot < knots; knot++) {
      if (this.#fft) this.#addKnot(this.#fft, input, responses, knot, output, sign);
      else if (knot > 0) this.#addFlatHop(input, responses, knot - 1, output, sign);
    }
  }

  /** The response of a path at a gain of 1. It holds until the next call. */
  #unitResponse({ delayChips, shape }: Path): ComplexBuffer {
    const { bins } = this;
    const work = this.#work;
    const { re, im } = work;
    re.fill(0).set(shape?.re ?? [1]);
    im.fill(0).set(shape?.im ?? [0]);
    this.#fft?.forwardInto(work, work);
    for (let bin = 0; bin < bins; bin++) {
      const angle = (-2 * Math.PI * delayChips * (bin < bins / 2 ? bin : bin - bins)) / bins;
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      const turned = re[bin] * cos - im[bin] * sin;
      im[bin] = re[bin] * sin + im[bin] * cos;
      re[bin] = turned;
    }
    return work;
  }

  #addFlatHop(
    input: ComplexBuffer,
    { re, im }: ComplexBuffer,
    knot: number,
    output: ComplexBuffer,
    sign: number,
  ): void {
    const hop = this.hopChips;
    const end = Math.min(input.re.length, (knot + 1) * hop);
    const stepRe = (sign * (re[knot + 1] - re[knot])) / hop;
    const stepIm = (sign * (im[knot + 1] - im[knot])) / hop;
    let gainRe = sign * re[knot];
    let gainIm = sign * im[knot];
    for (let n = knot * hop; n < end; n++, gainRe += stepRe, gainIm += stepIm) {
      const x = input.re[n];
      const y = input.im[n];
      output.re[n] += gainRe * x - gainIm * y;
      output.im[n] += gainRe * y + gainIm * x;
    }
  }

  #addKnot(
    fft: Fft,
    input: ComplexBuffer,
    responses: ComplexBuffer,
    knot: number,
    output: ComplexBuffer,
    sign: number,
  ): void {
    const { bins, hopChips: hop } = this;
    const work = this.#work;
    const { re, im } = work;
    const { length } = input.re;
    const centre = knot * hop;
    const origin = centre - bins / 2;
    re.fill(0);
    im.fill(0);
    for (let n = Math.max(0, centre - hop), end = Math.min(length, centre + hop); n < end; n++) {
      const weight = sign * (1 - Math.abs(n - centre) / hop);
      re[n - origin] = weight * input.re[n];
      im[n - origin] = weight * input.im[n];
    }
    fft.forwardInto(work, work);
    for (let bin = 0, at = knot * bins; bin < bins; bin++, at++) {
      const product = re[bin] * responses.re[at] - im[bin] * responses.im[at];
      im[bin] = re[bin] * responses.im[at] + im[bin] * responses.re[at];
      re[bin] = product;
    }
    fft.inverseInto(work, work);
    for (let n = Math.max(0, origin), end = Math.min(length, origin + bins); n < end; n++) {
      output.re[n] += re[n - origin];
      output.im[n] += im[n - origin];
    }
  }
}
