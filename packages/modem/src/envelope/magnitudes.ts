import type { ComplexBuffer } from '@selora/dsp';

/** Brings each sample above `peak` down to it, and keeps its phase. */
export function limitPeak({ re, im }: ComplexBuffer, peak: number): void {
  for (let n = 0; n < re.length; n++) {
    const power = re[n] * re[n] + im[n] * im[n];
    if (power <= peak * peak) continue;
    const gain = peak / Math.sqrt(power);
    re[n] *= gain;
    im[n] *= gain;
  }
}

/** Gives each sample the magnitude `level`, and keeps its phase. */
export function keepPhase({ re, im }: ComplexBuffer, level: number): void {
  for (let n = 0; n < re.length; n++) {
    const magnitude = Math.sqrt(re[n] * re[n] + im[n] * im[n]);
    re[n] = magnitude > 0 ? (re[n] * level) / magnitude : level;
    im[n] = magnitude > 0 ? (im[n] * level) / magnitude : 0;
  }
}

export function addScaled(target: ComplexBuffer, source: ComplexBuffer, scale: number): void {
  const { re, im } = target;
  const { re: sourceRe, im: sourceIm } = source;
  for (let n = 0; n < re.length; n++) {
    re[n] += scale * sourceRe[n];
    im[n] += scale * sourceIm[n];
  }
}
