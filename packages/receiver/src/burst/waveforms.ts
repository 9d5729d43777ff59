import {
  type Complex,
  type ComplexBuffer,
  copyComplexInto,
  createComplexBuffer,
} from '@selora/dsp';
import type { FrameChirp } from '@selora/modem';
import { times } from '../algebra.js';

/**
 * A frame at one sample a chip, from some symbols before its burst, cut into steps. Step j is
 * centred on chip j times `stepChips`, which is where a path's j-th gain holds.
 */
export class Waveforms {
  /** As the track reads it. */
  heard = createComplexBuffer(0);
  /** As it was sent, if the decisions so far are right. */
  sent = createComplexBuffer(0);
  /** What is heard, less what the paths make of what was sent. */
  residue = createComplexBuffer(0);

  constructor(readonly stepChips: number) {}

  /** Makes room for so many chips. */
  grow(chips: number): void {
    this.heard = grown(this.heard, chips);
    this.sent = grown(this.sent, chips);
    this.residue = grown(this.residue, chips);
  }

  /**
   * Adds a chirp to what was sent, from a whole chip on. But for a constant, the chirp of shift s is
   * `upChirp` from its chip s on, so no sine is taken for each chip.
   */
  addSent(start: number, chirp: FrameChirp, upChirp: ComplexBuffer): void {
    const { symbol, lengthChips, phaseTurns, amplitude = 1 } = chirp;
    const { re, im } = this.sent;
    const sign = chirp.down ? -1 : 1;
    const angle = 2 * Math.PI * phaseTurns;
    const gain = times(
      { re: amplitude * Math.cos(angle), im: amplitude * Math.sin(angle) },
      { re: upChirp.re[symbol], im: -sign * upChirp.im[symbol] },
    );
    const last = upChirp.re.length - 1;
    for (let n = Math.max(0, start), end = Math.min(re.length, start + lengthChips); n < end; n++) {
      const x = upChirp.re[(n - start + symbol) & last];
      const y = sign * upChirp.im[(n - start + symbol) & last];
      re[n] += gain.re * x - gain.im * y;
      im[n] += gain.re * y + gain.im * x;
    }
  }

  /** The first chip of a step. */
  startOf(step: number): number {
    return Math.max(0, Math.min(this.heard.re.length, (step - 0.5) * this.stepChips));
  }

  /** Σ `samples` conj(sent) over a step, with what was sent delayed; and the energies of the two. */
  correlate(
    samples: ComplexBuffer,
    step: number,
    delayChips: number,
  ): Complex & { sentEnergy: number; energy: number } {
    const { re, im } = this.sent;
    const { re: heardRe, im: heardIm } = samples;
    const end = Math.min(this.startOf(step + 1), re.length + delayChips);
    let sumRe = 0;
    let sumIm = 0;
    let sentEnergy = 0;
    let energy = 0;
    for (let n = Math.max(this.startOf(step), delayChips); n < end; n++) {
      const sentRe = re[n - delayChips];
      const sentIm = im[n - delayChips];
      const x = heardRe[n];
      const y = heardIm[n];
      sumRe += x * sentRe + y * sentIm;
      sumIm += y * sentRe - x * sentIm;
      sentEnergy += sentRe * sentRe + sentIm * sentIm;
      energy += x * x + y * y;
    }
    return { re: sumRe, im: sumIm, sentEnergy, energy };
  }

  /** Takes one path off the residue, in the steps from `from` up to `to`. */
  subtractPath(gains: ComplexBuffer, delayChips: number, from: number, to: number): void {
    const { stepChips } = this;
    const { re: sentRe, im: sentIm } = this.sent;
    const { re, im } = this.residue;
    const end = Math.min(this.startOf(to), re.length + delayChips);
    for (let n = Math.max(this.startOf(from), delayChips); n < end; ) {
      const step = Math.floor(n / stepChips);
      const slopeRe = (gains.re[step + 1] - gains.re[step]) / stepChips;
      const slopeIm = (gains.im[step + 1] - gains.im[step]) / stepChips;
      let gainRe = gains.re[step] + (n - step * stepChips) * slopeRe;
      let gainIm = gains.im[step] + (n - step * stepChips) * slopeIm;
      for (const stop = Math.min(end, (step + 1) * stepChips); n < stop; n++) {
        const x = sentRe[n - delayChips];
        const y = sentIm[n - delayChips];
        re[n] -= gainRe * x - gainIm * y;
        im[n] -= gainRe * y + gainIm * x;
        gainRe += slopeRe;
        gainIm += slopeIm;
      }
    }
  }

  /**
   * How late the chips from `start` up to `end` were heard, against the fit. A delay d leaves -d times
   * the fit's derivative in the residue. The central difference stands in for that derivative, since
   * it gives no weight to the band's edges, where the fit is poor. Over a flat spectrum it has a
   * correlation of 2 with it.
   */
  measureDelay(start: number, end: number): { delayChips: number; variance: number } {
    const { heard, residue } = this;
    let sum = 0;
    let fitEnergy = 0;
    let energy = 0;
    for (const part of ['re', 'im'] as const) {
      const [all, rest] = [heard[part], residue[part]];
      for (let n = start + 1; n < end - 1; n++) {
        sum += rest[n] * (all[n + 1] - rest[n + 1] - all[n - 1] + rest[n - 1]);
        fitEnergy += (all[n] - rest[n]) ** 2;
        energy += rest[n] * rest[n];
      }
    }
    return {
      delayChips: -sum / (2 * fitEnergy),
      variance: energy / (end - start) / (4 * fitEnergy),
    };
  }
}

/** The buffer itself if it is long enough, or else a longer copy. */
export function grown(buffer: ComplexBuffer, length: number): ComplexBuffer {
  if (buffer.re.length >= length) return buffer;
  const longer = createComplexBuffer(length);
  copyComplexInto(buffer, longer);
  return longer;
}
