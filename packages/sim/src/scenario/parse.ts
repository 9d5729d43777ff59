import { CHANNEL_NAMES } from '@selora/channel';
import { DETECTOR_NAMES } from '@selora/detect';
import {
  findName,
  quote,
  readCodingRate,
  readNumber,
  readNumbers,
  type Unit,
  unknownName,
} from '@selora/dsp/spelling';
import { MAX_POINTS, RECEIVER_NAMES, type Scenario, scenarioSchema } from './schema.js';

type Key = keyof Scenario;
type Values = Partial<Record<Key, unknown>>;

const KEYS = Object.keys(scenarioSchema.shape) as Key[];
/** The flags whose names differ from their keys by more than letter case and hyphens. */
const ALIASES: Record<string, Key> = {
  snr: 'snrDb',
  k: 'overlap',
  bandwidth: 'bandwidthHz',
  sampleRate: 'sampleRateHz',
  carrier: 'carrierHz',
};
const NUMBER_LISTS: readonly Key[] = ['sf', 'overlap', 'snrDb'];
/** The unit that may be typed beside a value. A key that ends in one needs no entry. */
const UNITS: Partial<Record<Key, Unit>> = {
  sf: 'SF',
  overlap: 'K',
  targetSer: 'share',
  targetFer: 'share',
  ppm: 'ppm',
};
const NAME_LISTS: Partial<Record<Key, readonly string[]>> = {
  detector: DETECTOR_NAMES,
  channel: CHANNEL_NAMES,
  receiver: RECEIVER_NAMES,
};
/** A whole frame is held in memory at the sample rate. */
const MAX_SAMPLES_PER_CHIP = 32;
const SNR_KEYS: readonly Key[] = ['snrDb', 'targetSer', 'targetFer'];
const LINK_DEFAULTS = {
  payloadBytes: 16,
  codingRate: '4/5',
  bandwidthHz: 125e3,
  sampleRateHz: 500e3,
  carrierHz: 868e6,
  ppm: 10,
} as const;

/**
 * Checks a scenario and fills in its defaults. Keys and names may be in any letter case, one value
 * stands for its list, and a list of numbers may be text such as `"-12:0.5:-6,30"`. The keys of
 * `overrides` replace those of `input`. Throws a RangeError that names the key and what is legal.
 */
export function parseScenario(input: unknown, overrides: unknown = {}): Scenario {
  const values = readValues(input);
  const replacements = readValues(overrides);
  if (SNR_KEYS.some((key) => key in replacements)) for (const key of SNR_KEYS) delete values[key];
  const parsed = scenarioSchema.safeParse({ ...values, ...replacements }, { reportInput: true });
  if (!parsed.success) {
    const [{ path, message, input: given }] = parsed.error.issues;
    throw new RangeError(`${String(path[0])} must be ${message}, got ${quote(given)}`);
  }
  const scenario = parsed.data;
  const chosen = SNR_KEYS.filter((key) => key in scenario);
  if (chosen.length > 1) throw new RangeError(`give only one of ${chosen.join(' and ')}`);
  const target = scenario.targetSer ?? scenario.targetFer;
  if (target !== undefined && scenario.minErrors === 0 && scenario.maxFrames === undefined) {
    throw new RangeError('a target needs minErrors above 0, or maxFrames');
  }
  const maxFrames = scenario.maxFrames ?? (target ? Math.ceil(1000 / target) : 10_000);
  return withLinkDefaults({ ...scenario, maxFrames });
}

function withLinkDefaults(scenario: Scenario): Scenario {
  if (scenario.receiver === undefined) {
    const stray = Object.keys(LINK_DEFAULTS).find((key) => key in scenario);
    if (stray !== undefined) throw new RangeError(`${stray} applies only when receiver is given`);
    return scenario;
  }
  if (scenario.detector !== undefined) {
    throw new RangeError(
      'a receiver chooses its own detector: give receiver or detector, not both',
    );
  }
  const { bandwidthHz = LINK_DEFAULTS.bandwidthHz, sampleRateHz = 4 * bandwidthHz } = scenario;
  if (sampleRateHz < bandwidthHz || sampleRateHz > MAX_SAMPLES_PER_CHIP * bandwidthHz) {
    throw new RangeError(
      `sampleRateHz must be 1 to ${MAX_SAMPLES_PER_CHIP} times the bandwidth, got ${sampleRateHz}`,
    );
  }
  // Spreading the scenario twice keeps its keys first.
  return { ...scenario, ...LINK_DEFAULTS, ...scenario, sampleRateHz };
}

/** The input with each key and value in the schema's spelling. */
function readValues(input: unknown): Values {
  if (typeof input !== 'object' || input === null || Array.isArray(input)) {
    throw new RangeError(`a scenario must be an object such as {"sf": 7}, got ${quote(input)}`);
  }
  const values: Values = {};
  for (const [text, value] of Object.entries(input)) {
    if (value === undefined || value === null || findName(text, ['$schema'])) continue;
    if (findName(text, ['formatVersion'])) {
      if (Number(value) === 1) continue;
      throw new RangeError(`this release reads formatVersion 1, got ${quote(value)}`);
    }
    const found = findName(text, [...KEYS, ...Object.keys(ALIASES)]);
    if (found === undefined) throw unknownName('key', text, KEYS);
    const key = ALIASES[found] ?? found;
    if (key in values) throw new RangeError(`${key} is given twice, once as ${quote(text)}`);
    values[key] = readValue(key, value);
  }
  return values;
}

function readValue(key: Key, value: unknown): unknown {
  if (key === 'label') return value;
  const names = NAME_LISTS[key];
  if (names === undefined && !NUMBER_LISTS.includes(key)) return readScalar(key, value);
  const limit = `a sweep may hold ${MAX_POINTS} points`;
  const options = { name: key, unit: unitOf(key), maxCount: MAX_POINTS, limit };
  // Inside a list a comma may be a decimal one, so only a lone text is split.
  const items = typeof value === 'string' ? value.split(/[,;]/) : [value].flat();
  const list = new Set<unknown>();
  for (const item of items) {
    if (typeof item !== 'string') list.add(item);
    else if (names === undefined) for (const each of readNumbers([item], options)) list.add(each);
    else list.add(findName(item, names) ?? item.trim());
    if (list.size > MAX_POINTS) throw new RangeError(`${key} has too many values: ${limit}`);
  }
  return [...list];
}

function unitOf(key: Key): Unit | undefined {
  if (key.endsWith('Hz')) return 'Hz';
  return key.endsWith('Db') ? 'dB' : UNITS[key];
}

/** Text that holds a number becomes it; other text loses its letter case. */
function readScalar(key: Key, value: unknown): unknown {
  if (typeof value !== 'string' && typeof value !== 'number') return value;
  if (key === 'codingRate') return readCodingRate(String(value)) ?? value;
  if (typeof value === 'number') return value;
  return readNumber(value, unitOf(key)) ?? value.trim().toLowerCase();
}
