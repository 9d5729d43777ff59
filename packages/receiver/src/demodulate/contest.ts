// Likelihoods that know only noise give a sure lead to the higher of two peaks, however slightly it
// is higher. But if both stand far above the noise, one is another frame's chirp, and a chirp's height
// varies by more than noise explains.
import type { Alternative } from '@selora/detect';
import type { SymbolTools } from '../lane.js';
import { wrap } from '../wrap.js';

/** A peak contends if it has this part of the frame's amplitude... */
const MIN_HEIGHT_PART = 0.7;

/** ...and passes ln M times the noise by this, as noise does once in some thousands of windows. */
const NOISE_MARGIN = 9;

/** The deviation of a chirp's height from the frame's, as a part of it. */
const HEIGHT_DEVIATION = 0.025;

/** The decision keeps this lead in nats, so that the code settles a tie in its favour. */
const MIN_LEAD = 0.5;

/** The most nats by which `best` can lead `rival`, in the spectrum that the tools hold. */
export function greatestLead(
  { spectrum: { power }, sf }: SymbolTools,
  best: Alternative,
  rival: Alternative,
  height: number,
  noise: number,
): number {
  const bar = Math.max((MIN_HEIGHT_PART * height) ** 2, (sf * Math.LN2 + NOISE_MARGIN) * noise);
  const isBeside = Math.abs(wrap(rival.symbol - best.symbol, power.length)) <= 1;
  if (!(power[rival.symbol] > bar) || isBeside) return Number.POSITIVE_INFINITY;
  const ratio = Math.sqrt(power[best.symbol] / power[rival.symbol]);
  return Math.max(MIN_LEAD, ((ratio - 1) / HEIGHT_DEVIATION) ** 2 / 2);
}
