import type { ComplexBuffer } from '@selora/dsp';

export interface CarrierOffset {
  /** How far the signal moves up in frequency: at most half the sample rate, either way. */
  readonly cfoHz: number;
  readonly sampleRateHz: number;
  /** The index of the buffer's first sample in a longer stream, whose phase is 0 at index 0. */
  readonly startSample?: number;
}

export function requireCarrierOffset({ cfoHz, sampleRateHz }: CarrierOffset): void {
  const limit = sampleRateHz / 2;
  if (!(Math.abs(cfoHz) <= limit && limit > 0)) {
    throw new RangeError(
      `the carrier offset must be from ${-limit} to ${limit} Hz (half the sample rate), got ${cfoHz}`,
    );
  }
}

/** Multiplies sample n by exp(j 2π n cfo / rate), in place. */
export function applyCarrierOffset({ re, im }: ComplexBuffer, offset: CarrierOffset): void {
  requireCarrierOffset(offset);
  const stepTurns = offset.cfoHz / offset.sampleRateHz;
  const start = 2 * Math.PI * ((stepTurns * (offset.startSample ?? 0)) % 1);
  const stepRe = Math.cos(2 * Math.PI * stepTurns);
  const stepIm = Math.sin(2 * Math.PI * stepTurns);
  // A running product in float64 stays within float32's precision for a billion samples.
  let phasorRe = Math.cos(start);
  let phasorIm = Math.sin(start);
  for (let n = 0; n < re.length; n++) {
    const x = re[n];
    re[n] = x * phasorRe - im[n] * phasorIm;
    im[n] = x * phasorIm + im[n] * phasorRe;
    const nextRe = phasorRe * stepRe - phasorIm * stepIm;
    phasorIm = phasorRe * stepIm + phasorIm * stepRe;
    phasorRe = nextRe;
  }
}
