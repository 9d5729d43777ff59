import { CHANNEL_NAMES, FADING_NAMES, NAKAGAMI_M } from '@selora/channel';
import { DETECTOR_NAMES } from '@selora/detect';
import { createOverlapGrid } from '@selora/dsp';
import { quote, unknownName } from '@selora/dsp/spelling';
import { LINK_DEFAULTS, type Link, SE_LORA } from '../link/link.js';
import { checkMedium } from '../link/medium/chain-medium.js';
import { entryOf, type Plugins } from '../link/plugins.js';
import { SCHEME_NAMES, schemeOf } from '../link/schemes/index.js';
import type { Curve } from './curves.js';
import { NONE } from './fields.js';
import { STAGE_SETTINGS } from './optional-settings.js';
import type { Scenario } from './schema.js';
import { givenFor, linkOf, settingsIn, settingsOf } from './settings.js';
import { whyUnweightable } from './weightable.js';

/** The values that change no curve, and so are at home in any scenario. */
const ASKS_NOTHING: readonly unknown[] = [NONE, LINK_DEFAULTS.envelope];

/** States the shape of the built-in Nakagami channel, which tells it from a plugin's of that name. */
export function withNakagamiShape(scenario: Scenario, plugins: Plugins): Scenario {
  const isUsed = scenario.channel.includes('nakagami') && !entryOf(plugins.channels, 'nakagami');
  if (!isUsed) return scenario;
  const shapes = (scenario.nakagamiM ?? [NONE]).map((m) => (m === NONE ? NAKAGAMI_M : m));
  return { ...scenario, nakagamiM: [...new Set(shapes)] };
}

/** Throws a RangeError unless every curve can be run, and every setting bears on one of them. */
export function requireRunnable(
  scenario: Scenario,
  curves: readonly Curve[],
  plugins: Plugins = {},
): void {
  requireFactories('detector', DETECTOR_NAMES, plugins.detectors);
  requireFactories('channel', CHANNEL_NAMES, plugins.channels);
  const taken = SCHEME_NAMES.find((name) => entryOf(plugins.schemes, name));
  if (taken !== undefined) throw new RangeError(`${taken} is a built-in scheme: rename yours`);
  if (scenario.overlap.some((k) => k > 1) && curves.every(({ overlap }) => overlap === 1)) {
    throw new RangeError('overlap applies only with a scheme that has one, as se-lora and lcss do');
  }
  const channels = [...new Set([...FADING_NAMES, ...Object.keys(plugins.channels ?? {})])];
  for (const name of scenario.channel) {
    if (!channels.includes(name)) throw unknownName('channel', name, channels);
  }
  // At K = 1 a receiver has no use for its detector, so no curve would show a slip in the name.
  const detectors = [...DETECTOR_NAMES, ...Object.keys(plugins.detectors ?? {})];
  for (const name of (scenario.receiver && scenario.detector) ?? []) {
    if (!detectors.includes(name)) throw unknownName('detector for a receiver', name, detectors);
  }
  requireDistinctTapNames(scenario);
  requireKnownParameters(scenario, plugins);
  for (const setting of settingsIn(scenario)) {
    const given = givenFor(scenario, setting);
    const isGiven =
      typeof given === 'object' && given.some((value) => !ASKS_NOTHING.includes(value));
    if (isGiven && setting.needs && !curves.some((curve) => setting.key in curve)) {
      throw new RangeError(
        `${setting.scenarioKey ?? setting.key} applies only with ${setting.needs}`,
      );
    }
  }
  for (const curve of curves) {
    const settings = settingsOf(scenario, curve);
    requireLink(linkOf(settings, scenario), curve.detector, plugins);
    const why = scenario.estimator === 'weighted' && whyUnweightable(scenario, settings);
    if (why) {
      throw new RangeError(
        `the weighted estimator needs flat block fading (rayleigh, rician or nakagami), and ${why}`,
      );
    }
  }
}

function requireLink(link: Link, detector: string, plugins: Plugins): void {
  createOverlapGrid(link);
  const scheme = schemeOf(link, plugins);
  if (!entryOf(scheme.detectors, detector)) {
    const names = Object.keys(scheme.detectors);
    if (link.scheme === SE_LORA) throw unknownName('detector', detector, names);
    throw new RangeError(
      `the scheme ${link.scheme} has no detector ${quote(detector)}: use ${names.join(' or ')}`,
    );
  }
  scheme.check?.(link, detector);
  checkMedium(link, scheme, plugins);
  if (detector === 'non-coherent' && (link.stages.antennas ?? 1) > 1) {
    throw new RangeError(
      'antennas are combined by their gains, which the non-coherent detector is not told',
    );
  }
}

function requireFactories(
  kind: string,
  builtIn: readonly string[],
  factories: Readonly<Record<string, unknown>> = {},
): void {
  for (const [name, factory] of Object.entries(factories)) {
    if (builtIn.includes(name)) throw new RangeError(`${name} is a built-in ${kind}: rename yours`);
    if (typeof factory !== 'function') {
      throw new RangeError(`the ${kind} ${name} must be a function that takes the grid`);
    }
  }
}

/** A curve holds only the name of its taps. */
export function requireDistinctTapNames(scenario: Scenario): void {
  for (const setting of STAGE_SETTINGS) {
    const given = givenFor(scenario, { key: setting.key, label: setting.label });
    if (setting.kind !== 'taps' || typeof given !== 'object') continue;
    const taken = new Set([...setting.choices, NONE]);
    for (const { name } of given.filter((value) => typeof value === 'object')) {
      if (taken.has(name)) throw new RangeError(`two sets of taps are called ${quote(name)}`);
      taken.add(name);
    }
  }
}

function requireKnownParameters(scenario: Scenario, plugins: Plugins): void {
  const factories = scenario.channel.flatMap((name) => entryOf(plugins.channels, name) ?? []);
  if (factories.length === 0 || factories.some(({ parameters }) => !parameters)) return;
  const names = factories.flatMap(({ parameters }) => Object.keys(parameters ?? {}));
  for (const name of Object.keys(scenario.parameters ?? {})) {
    if (!names.includes(name)) throw unknownName('parameter', name, names);
  }
}
