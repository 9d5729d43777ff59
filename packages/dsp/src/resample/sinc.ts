import { scaledBesselI0 } from '../bessel.js';

/** A low-pass filter: a sinc under a Kaiser window. */
export interface LowPass {
  /** Where the gain has fallen to a half, in cycles a sample. */
  readonly cutoff: number;
  /** How far the window reaches on each side, in samples. */
  readonly halfWidth: number;
  /** Kaiser's β: 4 keeps the stop band 45 dB down, and 8 keeps it 80 dB down. */
  readonly beta: number;
}

/** The filter's impulse response, as a function of the time in samples from its centre. */
export function windowedSinc({ cutoff, halfWidth, beta }: LowPass): (time: number) => number {
  const peak = scaledBesselI0(beta);
  return (time) => {
    if (time === 0) return 2 * cutoff;
    if (Math.abs(time) >= halfWidth || Number.isInteger(2 * cutoff * time)) return 0;
    const x = beta * Math.sqrt(1 - (time / halfWidth) ** 2);
    const window = (scaledBesselI0(x) * Math.exp(x - beta)) / peak;
    return (window * Math.sin(2 * Math.PI * cutoff * time)) / (Math.PI * time);
  };
}
