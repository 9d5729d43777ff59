import type { FrameSource } from '../engine/batch.js';
import type { Link } from './link.js';

/**
 * The frames of a link at one SNR. Their random numbers rest on the seed, the SNR, the SF and K
 * alone, so curves that differ otherwise meet the same symbols. Stored results rest on this formula.
 */
export function frameSource(link: Link, snrDb: number, seed: number): FrameSource<Link> {
  const pointNumber = (Math.round(snrDb * 1e9) * 16 + link.sf) * 128 + link.overlap;
  return { link, snrDb, seed, pointNumber };
}
