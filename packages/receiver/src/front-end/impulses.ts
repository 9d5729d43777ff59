import type { Complex, ComplexBuffer } from '@selora/dsp';
import { median } from '../median.js';

/** A block is uneven if its largest sample is this many times its mean. Noise reaches about 5. */
export const UNEVEN_RATIO = 30;

/** The samples that come within this part of the largest are its peers. */
const PEER_PART = 1 / 8;

/** With more peers than this, the largest sample belongs to a signal. */
const MAX_PEERS = 8;

/** Wild samples of very different sizes hide each other, so the search repeats this often. */
const ROUNDS = 4;

/** An uneven block's mean is the median of this many parts' means. */
const PARTS = 15;

/**
 * Replaces the few samples that tower over all others, as a corrupt float or a spark gives, with
 * `level`. Left in, one would drown every symbol that it touches.
 */
export function blankImpulses({ re, im }: ComplexBuffer, level: Complex): void {
  const sizeAt = (n: number): number => Math.abs(re[n] - level.re) + Math.abs(im[n] - level.im);
  for (let round = 0; round < ROUNDS; round++) {
    let largest = 0;
    let sum = 0;
    for (let n = 0; n < re.length; n++) {
      largest = Math.max(largest, sizeAt(n));
      sum += sizeAt(n);
    }
    if (largest * re.length <= UNEVEN_RATIO * sum) return;
    const peers: number[] = [];
    for (let n = 0; n < re.length; n++) {
      if (sizeAt(n) >= PEER_PART * largest && peers.push(n) > MAX_PEERS) return;
    }
    for (const n of peers) [re[n], im[n]] = [level.re, level.im];
  }
}

/** The mean of a block, unmoved by a short burst of any size. */
export function robustMean({ re, im }: ComplexBuffer): Complex {
  const meanOf = (values: Float32Array): number => {
    const length = Math.ceil(values.length / PARTS);
    const means: number[] = [];
    for (let start = 0; start < values.length; start += length) {
      const part = values.subarray(start, start + length);
      means.push(part.reduce((sum, value) => sum + value, 0) / part.length);
    }
    return median(means);
  };
  return { re: meanOf(re), im: meanOf(im) };
}
