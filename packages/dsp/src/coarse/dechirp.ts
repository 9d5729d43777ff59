import { type ComplexBuffer, createComplexBuffer } from '../complex.js';

/** What turns an endless up-chirp into a tone, of the frequency that the chirp has in the middle. */
export function createDechirp(length: number, sf: number, samplesPerChip: number): ComplexBuffer {
  const weights = createComplexBuffer(length);
  const curvature = -Math.PI / (2 ** sf * samplesPerChip ** 2);
  // Each step is the one before, turned a little. A sine for each value would slow a scan's start.
  const [turnRe, turnIm] = [Math.cos(2 * curvature), Math.sin(2 * curvature)];
  let stepRe = Math.cos(curvature * (1 - length));
  let stepIm = Math.sin(curvature * (1 - length));
  let re = Math.cos(curvature * (length / 2) ** 2);
  let im = Math.sin(curvature * (length / 2) ** 2);
  for (let n = 0; n < length; n++) {
    weights.re[n] = re;
    weights.im[n] = im;
    const nextRe = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = nextRe;
    const nextStepRe = stepRe * turnRe - stepIm * turnIm;
    stepIm = stepRe * turnIm + stepIm * turnRe;
    stepRe = nextStepRe;
  }
  return weights;
}
