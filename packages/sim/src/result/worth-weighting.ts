import { Fades } from '../link/fades.js';
import { linkOf, settingsOf } from '../scenario/settings.js';
import { fadingOf } from '../scenario/theory-of.js';
import { whyUnweightable } from '../scenario/weightable.js';
import { theorySer } from '../theory/plain-lora.js';
import type { Point, SimulationResult } from './schema.js';

/** Under this SER, weighting takes a tenth of the frames or less. */
const RARE_SER = 1e-3;
/** Errors are those of the fades while they are at most this many times plain LoRa's. */
const MAX_EXCESS = 3;
/** With mild fading, errors outnumber the deep fades by more than this, and weighting gains little. */
const MAX_ERRORS_PER_DEEP_FADE = 100;
/** A weighted point takes some thousands of frames, so a shorter plain one has little to save. */
const COSTLY_FRAMES = 10_000;
/** The closed form takes milliseconds, and a sweep may have thousands of points. */
const MAX_EXAMINED = 20;

/**
 * Whether a plain run, finished or not, has spent many frames on errors that are rare and come from
 * deep fades. The weighted estimator would then take far fewer, if it can run every curve.
 */
export function isWorthWeighting({ scenario, points }: SimulationResult): boolean {
  const isRefused = (point: Point): boolean =>
    whyUnweightable(scenario, settingsOf(scenario, point)) !== undefined;
  if (scenario.estimator === 'weighted' || points.some(isRefused)) return false;
  return points
    .filter(({ frames, serInterval: [low] }) => frames >= COSTLY_FRAMES && low <= RARE_SER)
    .slice(-MAX_EXAMINED)
    .some((point) => {
      const [settings, { snrDb, serInterval }] = [settingsOf(scenario, point), point];
      const plainSer = theorySer({ ...fadingOf(settings), snrDb });
      if (plainSer > RARE_SER || serInterval[0] > MAX_EXCESS * plainSer) return false;
      const deepFadeChance = new Fades(linkOf(settings, scenario)).deepFadeChance(snrDb);
      return plainSer < MAX_ERRORS_PER_DEEP_FADE * deepFadeChance;
    });
}
