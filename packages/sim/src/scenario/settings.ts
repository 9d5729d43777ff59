import { FADING_NAMES, type Setting as StageSetting } from '@selora/channel';
import { LINK_DEFAULTS, type Link, RECEIVER_NAMES, type ReceiverName } from '../link/link.js';
import type { NamedTaps } from './fields.js';
import { GAIN_ERROR_SETTINGS, STAGE_SETTINGS } from './optional-settings.js';
import type { Scenario } from './schema.js';

/** One value of each setting that bears on a curve, by the keys of {@link SETTINGS}. */
export type Settings = Readonly<Record<string, number | string>>;

/** Something that may differ between curves. Tables, CSV files and legends are made from these. */
export interface Setting {
  /** Its name in a point, in {@link Settings} and in CSV. */
  readonly key: string;
  /** Its name for people. */
  readonly label: string;
  readonly unit?: string;
  /** Its name in a scenario, where that differs. */
  readonly scenarioKey?: string;
  /** What holds where it bears on a curve, and the scenario is silent. */
  readonly fallback?: number | string;
  /** Whether it can change the counts of a curve with these earlier settings; if left out, always. */
  bearsOn?(earlier: Settings): boolean;
  /** What it would need to bear on a curve. With this, a list that bears on none is refused. */
  readonly needs?: string;
}

/** Before the name of a plugin's parameter, this makes its key. */
export const PARAMETER_PREFIX = 'param.';

/** The keys that every curve has. */
export const CURVE_KEYS = ['sf', 'overlap', 'phaseLaw', 'detector', 'channel'] as const;

export function receiverOf({ detector }: Settings): ReceiverName | undefined {
  return RECEIVER_NAMES.find((name) => detector === `${name}-receiver`);
}

/** A plugin may have a channel called `nakagami`. The built-in one is known by its shape. */
export function hasBuiltInChannel({ channel, nakagamiM }: Settings): boolean {
  if (channel === 'nakagami') return nakagamiM !== undefined;
  return FADING_NAMES.some((name) => name === channel);
}

const isCoded = (curve: Settings): boolean => receiverOf(curve) !== undefined;
const isOnAir = (curve: Settings): boolean => receiverOf(curve) === 'full';

/** Whether the counts depend on how long a chip lasts. */
function isTimed(curve: Settings): boolean {
  const isTimedStage = ({ key, unit, kind }: StageSetting): boolean =>
    key in curve && (kind === 'taps' || /Hz|ns/.test(unit ?? ''));
  return isCoded(curve) || !hasBuiltInChannel(curve) || STAGE_SETTINGS.some(isTimedStage);
}

function ofScheme(key: 'phases' | 'tones', scheme: string): Setting {
  const bearsOn = (curve: Settings): boolean => curve.scheme === scheme;
  return { key, label: key, fallback: LINK_DEFAULTS[key], bearsOn, needs: `scheme ${scheme}` };
}

function fromStage({ key, label, unit, fallback, needs }: StageSetting): Setting {
  if (needs === undefined) return { key, label, unit };
  return {
    key,
    label,
    unit,
    fallback: needs.key === 'channel' ? undefined : fallback,
    bearsOn: (curve) =>
      needs.values?.some((value) => value === curve[needs.key]) ?? needs.key in curve,
    needs: [needs.key, needs.values?.join(' or ')].join(' ').trim(),
  };
}

/** Every setting but a plugin's parameters. Whether one bears on a curve rests on those before it. */
export const SETTINGS: readonly Setting[] = [
  { key: 'scheme', label: 'scheme', fallback: LINK_DEFAULTS.scheme },
  { key: 'sf', label: 'SF' },
  { key: 'overlap', label: 'K' },
  ofScheme('phases', 'psk'),
  ofScheme('tones', 'fscss-im'),
  { key: 'detector', label: 'detector' },
  { key: 'channel', label: 'channel' },
  { key: 'phaseLaw', label: 'phase law' },
  {
    key: 'payloadDetector',
    scenarioKey: 'detector',
    label: 'payload detector',
    fallback: LINK_DEFAULTS.payloadDetector,
    bearsOn: (curve) => isCoded(curve) && curve.overlap !== 1,
  },
  {
    key: 'effort',
    label: 'effort',
    bearsOn: (curve) =>
      isCoded(curve)
        ? (curve.payloadDetector ?? 'search') === 'search'
        : curve.detector === 'search',
    needs: 'the search detector',
  },
  {
    key: 'frameSymbols',
    scenarioKey: 'symbols',
    label: 'symbols',
    bearsOn: (c) => !isCoded(c),
    needs: 'bursts, and not with receiver',
  },
  { key: 'payloadBytes', label: 'payload', unit: 'bytes', bearsOn: isCoded },
  { key: 'codingRate', label: 'coding rate', bearsOn: isCoded },
  {
    key: 'envelope',
    label: 'envelope',
    fallback: LINK_DEFAULTS.envelope,
    bearsOn: (curve) => isCoded(curve) && curve.overlap !== 1,
    needs: 'receiver, and K above 1',
  },
  { key: 'sampleRateHz', label: 'sample rate', unit: 'Hz', bearsOn: isOnAir },
  { key: 'carrierHz', label: 'carrier', unit: 'Hz', bearsOn: isOnAir },
  { key: 'ppm', label: 'crystal error', unit: 'ppm', bearsOn: isOnAir, needs: 'receiver full' },
  {
    key: 'ricianKDb',
    label: 'Rician factor',
    unit: 'dB',
    bearsOn: (c) => c.channel === 'rician',
    needs: 'channel rician',
  },
  ...STAGE_SETTINGS.map(fromStage),
  ...GAIN_ERROR_SETTINGS.map(({ key, label, unit }) => ({
    key,
    label,
    unit,
    bearsOn: (curve: Settings) => !isOnAir(curve) && curve.detector !== 'non-coherent',
    needs: 'a detector or receiver that is told the gain',
  })),
  {
    key: 'bandwidthHz',
    label: 'bandwidth',
    unit: 'Hz',
    fallback: LINK_DEFAULTS.bandwidthHz,
    bearsOn: isTimed,
  },
];

/** {@link SETTINGS}, and the parameters that the scenario gives a plugin. */
export function settingsIn({ parameters = {} }: Pick<Scenario, 'parameters'>): Setting[] {
  const own = Object.keys(parameters).map((name) => ({
    key: PARAMETER_PREFIX + name,
    label: name,
    bearsOn: (curve: Settings) => !hasBuiltInChannel(curve),
    needs: "a plugin's channel",
  }));
  return [...SETTINGS, ...own];
}

/** What a scenario says of a setting: one value for all its curves, a list, or nothing. */
export function givenFor(
  scenario: Scenario,
  { key, scenarioKey = key }: Setting,
): number | string | readonly (number | string | NamedTaps)[] | undefined {
  if (key.startsWith(PARAMETER_PREFIX)) {
    return scenario.parameters?.[key.slice(PARAMETER_PREFIX.length)];
  }
  const values = { ...scenario, ...scenario.sweep } as Record<string, unknown>;
  return values[scenarioKey] as ReturnType<typeof givenFor>;
}

/** Every setting that bears on a curve, a point or a target of this scenario, swept or not. */
export function settingsOf(scenario: Scenario, curve: object): Settings {
  const settings: Record<string, number | string> = {};
  for (const setting of settingsIn(scenario)) {
    if (setting.bearsOn?.(settings) === false) continue;
    const own = (curve as Settings)[setting.key];
    const given = own ?? givenFor(scenario, setting);
    const value = typeof given === 'object' ? setting.fallback : (given ?? setting.fallback);
    if (value !== undefined) settings[setting.key] = value;
  }
  return settings;
}

const STAGE_KEYS = ['ricianKDb', ...STAGE_SETTINGS.map(({ key }) => key)];

/** The link that some settings describe. Taps of your own are found by their name in `scenario`. */
export function linkOf(settings: Settings, scenario?: Scenario): Link {
  const link: Record<string, unknown> = { ...LINK_DEFAULTS, receiver: receiverOf(settings) };
  const stages: Record<string, unknown> = {};
  const parameters: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(settings)) {
    if (key.startsWith(PARAMETER_PREFIX)) parameters[key.slice(PARAMETER_PREFIX.length)] = value;
    else if (STAGE_KEYS.includes(key)) stages[key] = findTaps(scenario, key, value) ?? value;
    else if (key !== 'detector') link[key] = value;
  }
  return { ...link, stages, parameters } as unknown as Link;
}

function findTaps(scenario: Scenario | undefined, key: string, name: unknown): unknown {
  const given = scenario && givenFor(scenario, { key, label: key });
  const named = typeof given === 'object' ? given.filter((each) => typeof each === 'object') : [];
  return named.find((each) => each.name === name)?.taps;
}
