import { CHANNEL_NAMES } from '@selora/channel';
import { defaultDetectorName } from '@selora/detect';
import { createOverlapGrid, type PhaseLaw } from '@selora/dsp';
import { theorySnrDb } from '../theory/plain-lora.js';
import { MAX_POINTS, type Scenario } from './schema.js';

/** The settings that the points of one curve share. */
export interface Curve {
  readonly sf: number;
  readonly overlap: number;
  readonly phaseLaw: PhaseLaw;
  /** The detector's name, or `full-receiver` or `perfect-receiver` for coded frames. */
  readonly detector: string;
  readonly channel: string;
}

export interface PointSettings extends Curve {
  readonly snrDb: number;
}

/** The values of plain LoRa's SER at which a sweep with no SNR given is run. */
const DEFAULT_SERS = [1e-1, 3e-2, 1e-2, 1e-3, 1e-4];
/** What the search for a target counts as, in points. */
const POINTS_PER_TARGET = 10;

/** Names a point among those of one scenario. */
export function pointKey({ sf, overlap, detector, channel, snrDb }: PointSettings): string {
  return JSON.stringify([sf, overlap, detector, channel, snrDb]);
}

/** The curves of a scenario, in the order of its results. Refuses a sweep that is too large. */
export function listCurves(scenario: Scenario): Curve[] {
  requireSize(scenario);
  const { phaseLaw } = scenario;
  const named = scenario.receiver?.map((name) => `${name}-receiver`) ?? scenario.detector;
  return scenario.sf.flatMap((sf) =>
    scenario.overlap.flatMap((overlap) => {
      const detectors = named ?? [defaultDetectorName(createOverlapGrid({ sf, overlap }))];
      return detectors.flatMap((detector) =>
        scenario.channel.map((channel) => ({ sf, overlap, phaseLaw, detector, channel })),
      );
    }),
  );
}

function requireSize(scenario: Scenario): void {
  const { sf, overlap, channel, snrDb, targetSer, targetFer } = scenario;
  const detectors = (scenario.receiver ?? scenario.detector)?.length ?? 1;
  const perCurve =
    snrDb?.length ?? ((targetSer ?? targetFer) ? POINTS_PER_TARGET : DEFAULT_SERS.length);
  const points = sf.length * overlap.length * detectors * channel.length * perCurve;
  if (points > MAX_POINTS) {
    throw new RangeError(`the sweep has ${points} points and the limit is ${MAX_POINTS}: split it`);
  }
}

/** Where plain LoRa has a given SER on a curve's channel, to 0.5 dB. Each answer is kept. */
export function createSnrGuide(scenario: Scenario): (curve: Curve, ser: number) => number {
  const answers = new Map<string, number>();
  return ({ sf, channel: name }, ser) => {
    const channel = CHANNEL_NAMES.find((known) => known === name);
    const key = `${sf} ${channel} ${ser}`;
    const { ricianKDb } = scenario;
    const snrDb = answers.get(key) ?? theorySnrDb({ sf, channel, ricianKDb, ser });
    answers.set(key, snrDb);
    return Math.floor(2 * snrDb + 0.5) / 2;
  };
}

/** Every point of a scenario that has no target, in the order of its results. */
export function listPoints(scenario: Scenario): PointSettings[] {
  const guide = createSnrGuide(scenario);
  return listCurves(scenario).flatMap((curve) => {
    const levels = scenario.snrDb ?? new Set(DEFAULT_SERS.map((ser) => guide(curve, ser)));
    return [...levels].map((snrDb) => ({ ...curve, snrDb }));
  });
}
