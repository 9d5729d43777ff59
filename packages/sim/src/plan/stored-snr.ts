import { frameLayout } from '@selora/modem';
import type { Curve } from '../scenario/curves.js';
import { OPTIONAL_SETTINGS } from '../scenario/optional-settings.js';
import type { Scenario } from '../scenario/schema.js';
import { type Bracket, bisect } from '../statistics/edge.js';
import { averageOverFading } from '../theory/fading-average.js';
import type { Reshaping } from './frame-power.js';
import { STORED_CURVES, STORED_PAYLOAD_BYTES } from './stored-curves.js';

/** The frame losses that the stored curves are measured well enough for. */
const LEAST_FER = 0.05;
const MOST_FER = 0.5;
const SNR_RANGE_DB: Bracket = [-60, 60];
const PRECISION_DB = 0.005;

type Knot = { snrDb: number; logHazard: number };

const distinct = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);
export const STORED_SFS = distinct(STORED_CURVES.map(([sf]) => sf));
export const STORED_OVERLAPS = distinct(STORED_CURVES.map(([, overlap]) => overlap));

/** Throws unless the stored curves can answer for a scenario. */
export function requireStored(scenario: Scenario): void {
  const { sf, overlap, codingRate, receiver, effort, targetFer = 0 } = scenario;
  const limits: [boolean, string][] = [
    [sf.every((each) => STORED_SFS.includes(each)), `SF ${STORED_SFS.join(', ')}`],
    [overlap.every((each) => STORED_OVERLAPS.includes(each)), `K = ${STORED_OVERLAPS.join(', ')}`],
    [codingRate === '4/5', 'coding rate 4/5'],
    [receiver?.[0] === 'perfect', 'the perfect receiver'],
    [effort === 'normal', 'normal effort'],
    [(scenario.detector ?? ['search'])[0] === 'search', 'the search detector'],
    [!OPTIONAL_SETTINGS.some(({ key }) => key in scenario), 'block fading and noise'],
    [targetFer >= LEAST_FER && targetFer <= MOST_FER, `a loss of ${LEAST_FER} to ${MOST_FER}`],
  ];
  const unmet = limits.find(([isMet]) => !isMet);
  if (unmet)
    throw new RangeError(`the stored figures are for ${unmet[1]} only: simulate this with --live`);
}

/**
 * The SNR at which a frame is lost at the target rate, from the stored AWGN curve of its grid; or
 * null if that curve levels off above the target.
 *
 * A frame survives only if each stretch of its burst does, so the hazard, -ln(1 - FER), is taken to
 * be proportional to the number of symbols. Fading is the average over the gain. An envelope's
 * distortion counts as more noise, which fades with the signal.
 */
export function storedSnrDb(
  curve: Omit<Curve, 'detector'>,
  scenario: Scenario,
  { chirpPower, distortionPower }: Reshaping,
): number | null {
  const { sf, overlap, phaseLaw, channel } = curve;
  const { payloadBytes = 0, bandwidthHz, ricianKDb, targetFer = 0 } = scenario;
  const lengthRatio =
    frameLayout(payloadBytes, { sf, bandwidthHz }).burstSymbols /
    frameLayout(STORED_PAYLOAD_BYTES, { sf }).burstSymbols;
  const knots = findKnots(sf, overlap, overlap === 1 ? 'paper' : phaseLaw);
  const linearSnrDb = (snrDb: number): number =>
    10 * Math.log10(chirpPower / (10 ** (-snrDb / 10) + distortionPower));
  const awgnFer = (snrDb: number): number =>
    -Math.expm1(-lengthRatio * Math.exp(logHazardAt(knots, linearSnrDb(snrDb))));
  const isTooLow = (snrDb: number): boolean =>
    averageOverFading(awgnFer, { channel, ricianKDb, snrDb }) > targetFer;

  return isTooLow(SNR_RANGE_DB[1]) ? null : bisect(SNR_RANGE_DB, PRECISION_DB, isTooLow)[1];
}

function findKnots(sf: number, overlap: number, phaseLaw: string): Knot[] {
  const stored = STORED_CURVES.find(
    (row) => row[0] === sf && row[1] === overlap && row[2] === phaseLaw,
  );
  const knots: Knot[] = [];
  for (const [snrDb, frames, lost] of stored?.[3] ?? []) {
    // Half a frame each way keeps the logarithms finite when none or all were lost.
    const logHazard = Math.log(-Math.log1p(-(lost + 0.5) / (frames + 1)));
    knots.push({ snrDb, logHazard: Math.min(logHazard, knots.at(-1)?.logHazard ?? logHazard) });
  }
  return knots;
}

/** Straight between the knots, and straight on beyond the first and the last. */
function logHazardAt(knots: readonly Knot[], snrDb: number): number {
  const next = knots.findIndex((knot) => knot.snrDb > snrDb);
  const i = next < 0 ? knots.length - 1 : Math.max(1, next);
  // The last knots rest on few lost frames, so the slope beyond them is taken over two steps.
  const [a, b] = [knots[Math.max(0, i - (next < 0 ? 2 : 1))], knots[i]];
  return a.logHazard + ((snrDb - a.snrDb) * (b.logHazard - a.logHazard)) / (b.snrDb - a.snrDb);
}
