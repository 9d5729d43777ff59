// White noise through a fourth-order Butterworth low-pass filter, as the sum of its two modes. Each
// mode is a complex number that decays and turns by itself, and the output is the sum of their real
// parts. A step in time is then two rotations, where any other form needs a full matrix.
import type { Complex } from '@selora/dsp';
import { conjugate, plus, times } from '../algebra.js';

/** For a cutoff of one radian in a unit of time. The other two are their conjugates. */
const POLES: readonly Complex[] = [5, 7].map((eighths) => ({
  re: Math.cos((eighths * Math.PI) / 8),
  im: Math.sin((eighths * Math.PI) / 8),
}));

function inverse({ re, im }: Complex): Complex {
  return { re: re / (re * re + im * im), im: -im / (re * re + im * im) };
}

/** How strongly the noise drives a mode: the residue of the transfer function at its pole. */
function residueOf(pole: Complex): Complex {
  const others = [...POLES.filter((other) => other !== pole), ...POLES.map(conjugate)];
  return inverse(others.map((other) => plus(pole, other, -1)).reduce(times));
}

/** What each mode is multiplied by in a step, with the cutoff at so many radians a step. */
export function modeSteps(radians: number): Complex[] {
  return POLES.map(({ re, im }) => ({
    re: Math.exp(radians * re) * Math.cos(radians * im),
    im: Math.exp(radians * re) * Math.sin(radians * im),
  }));
}

/**
 * The covariance of the output with the real and the imaginary part of each mode in turn, for an
 * output of unit power. Modes of poles p and q and residues r and s have E[y z] = -r s / (p + q).
 */
export function modeLinks(): number[] {
  const links = POLES.map((pole) => {
    const terms = POLES.flatMap((other) => [
      times(residueOf(other), inverse(plus(pole, other))),
      times(conjugate(residueOf(other)), inverse(plus(pole, conjugate(other)))),
    ]);
    return times(
      residueOf(pole),
      terms.reduce((sum, term) => plus(sum, term)),
    );
  });
  const power = links[0].re + links[1].re;
  return links.flatMap(({ re, im }) => [re / power, im / power]);
}
