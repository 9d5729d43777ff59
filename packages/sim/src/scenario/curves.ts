import type { SearchEffort } from '@selora/detect';
import type { PhaseLaw } from '@selora/dsp';
import type { Envelope } from '@selora/modem';
import { LINK_DEFAULTS, type Link, SE_LORA } from '../link/link.js';
import type { Plugins } from '../link/plugins.js';
import type { Scheme } from '../link/scheme.js';
import { schemeOf } from '../link/schemes/index.js';
import { MAX_POINTS, NONE } from './fields.js';
import { goalOf } from './goal.js';
import type { OptionalSettings } from './optional-settings.js';
import type { Scenario } from './schema.js';
import {
  CURVE_KEYS,
  givenFor,
  linkOf,
  type Setting,
  type Settings,
  settingsIn,
  settingsOf,
} from './settings.js';
import { DEFAULT_SERS, guideSnrDb } from './snr-guide.js';
import { ebn0OffsetDb } from './theory-of.js';

/**
 * What the points of one curve share. Besides the first five keys, it has each setting for which
 * the scenario has a list, where that bears on it; a plugin's parameter is `param.NAME`.
 * `settingsOf` gives the rest as well.
 */
export interface Curve extends Omit<OptionalSettings, 'multipath'> {
  readonly sf: number;
  readonly overlap: number;
  readonly phaseLaw: PhaseLaw;
  /** The detector's name, or `full-receiver` or `perfect-receiver` for coded frames. */
  readonly detector: string;
  readonly channel: string;
  readonly scheme?: string;
  readonly phases?: number;
  readonly tones?: number;
  /** What reads the overlapped part of a coded frame. */
  readonly payloadDetector?: string;
  readonly envelope?: Envelope;
  /** The scenario's `symbols`. In a point, that name is a count. */
  readonly frameSymbols?: number;
  readonly effort?: SearchEffort;
  readonly ricianKDb?: number;
  readonly ppm?: number;
  /** The name of a profile, or of your own taps. */
  readonly multipath?: string;
}

export interface PointSettings extends Curve {
  readonly snrDb: number;
}

/** What the search for a target counts as, in points. */
const POINTS_PER_TARGET = 10;

/** Names a curve by all that decides its counts, but the seed, in whichever scenario it is. */
export function curveKey(scenario: Scenario, curve: Curve): string {
  const entries = Object.entries(settingsOf(scenario, curve));
  return JSON.stringify(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function pointKey(scenario: Scenario, point: PointSettings): string {
  return `${curveKey(scenario, point)} ${point.snrDb}`;
}

/** The curve of a point or a target of the scenario `from`, with the keys that it has in `to`. */
export function curveIn(to: Scenario, from: Scenario, curve: Curve): Curve {
  const settings = settingsOf(from, curve);
  const isListed = (setting: Setting): boolean =>
    setting.key in settings && typeof givenFor(to, setting) === 'object';
  const keys = [
    ...CURVE_KEYS,
    ...settingsIn(to).flatMap((each) => (isListed(each) ? each.key : [])),
  ];
  return Object.fromEntries(keys.map((key) => [key, settings[key]])) as unknown as Curve;
}

/** The curves of a scenario, in the order of its results. Refuses a sweep that is too large. */
export function listCurves(scenario: Scenario, plugins: Plugins = {}): Curve[] {
  const perCurve =
    (scenario.snrDb ?? scenario.ebn0Db)?.length ??
    (goalOf(scenario) ? POINTS_PER_TARGET : DEFAULT_SERS.length);
  let curves: Settings[] = [{}];
  for (const setting of settingsIn(scenario)) {
    const choices = curves.map((curve) => valuesFor(scenario, setting, curve, plugins));
    const points = perCurve * choices.reduce((sum, values) => sum + values.length, 0);
    // While the count of curves alone is small, going on gives the true number for the message.
    if (points > MAX_POINTS * perCurve) throw tooLarge(`over ${points - 1}`);
    curves = curves.flatMap((curve, i) =>
      choices[i].map((value) => (value === undefined ? curve : { ...curve, [setting.key]: value })),
    );
  }
  if (curves.length * perCurve > MAX_POINTS) throw tooLarge(curves.length * perCurve);
  const distinct = new Map(
    (curves as unknown as Curve[]).map((curve) => [curveKey(scenario, curve), curve]),
  );
  return [...distinct.values()].map((curve) => curveIn(scenario, scenario, curve));
}

function tooLarge(points: number | string): RangeError {
  return new RangeError(`the sweep has ${points} points and the limit is ${MAX_POINTS}: split it`);
}

/** Each gives a curve of its own. Undefined leaves the setting out. */
function valuesFor(
  scenario: Scenario,
  setting: Setting,
  earlier: Settings,
  plugins: Plugins,
): readonly (number | string | undefined)[] {
  if (setting.key === 'detector') return detectorsFor(scenario, linkOf(earlier), plugins);
  // Every curve has these two keys, even where they change nothing.
  if (setting.key === 'overlap' && !schemeOf(linkOf(earlier), plugins).takesOverlap) return [1];
  const isRival = (earlier.scheme ?? SE_LORA) !== SE_LORA;
  if (setting.key === 'phaseLaw' && isRival) return [LINK_DEFAULTS.phaseLaw];
  if (setting.bearsOn?.(earlier) === false) return [undefined];
  const given = givenFor(scenario, setting);
  if (typeof given !== 'object') return [given];
  const canBeLeftOut = setting.key !== 'channel' && !setting.scenarioKey && setting.key in scenario;
  return given.map((value) => {
    if (typeof value === 'object') return value.name;
    return value === NONE && canBeLeftOut ? undefined : value;
  });
}

/** Of the named detectors, a scheme leaves out those that only other schemes of the study have. */
function detectorsFor(scenario: Scenario, link: Link, plugins: Plugins): string[] {
  if (scenario.receiver) return scenario.receiver.map((name) => `${name}-receiver`);
  const scheme = schemeOf(link, plugins);
  const has = ({ detectors }: Scheme, name: string): boolean => Object.hasOwn(detectors, name);
  const named = scenario.detector?.map((name) =>
    name === 'coherent' && !has(scheme, name) ? 'conventional' : name,
  );
  if (named === undefined) return [scheme.defaultDetector(link)];
  const all = (scenario.scheme ?? []).map((name) => schemeOf({ ...link, scheme: name }, plugins));
  const own = named.filter((name) => has(scheme, name) || !all.some((other) => has(other, name)));
  return own.length > 0 ? own : named;
}

/** The SNRs of one curve, in a scenario that has no target. */
export function listSnrs(scenario: Scenario, curve: Curve, plugins?: Plugins): number[] {
  const settings = settingsOf(scenario, curve);
  if (scenario.ebn0Db) {
    const offsetDb = ebn0OffsetDb(settings, plugins);
    // A point's frames are seeded by its SNR, to nine places.
    return scenario.ebn0Db.map((ebn0Db) => Number((ebn0Db - offsetDb).toFixed(9)));
  }
  return scenario.snrDb ?? [...new Set(DEFAULT_SERS.map((ser) => guideSnrDb(settings, ser)))];
}
