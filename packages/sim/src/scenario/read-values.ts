import { FADING_NAMES } from '@selora/channel';
import { DETECTOR_NAMES, SEARCH_EFFORTS } from '@selora/detect';
import { PHASE_LAWS } from '@selora/dsp';
import {
  findName,
  quote,
  readCodingRate,
  readNumber,
  readNumbers,
  type Unit,
  unknownName,
} from '@selora/dsp/spelling';
import { ENVELOPES } from '@selora/modem';
import { RECEIVER_NAMES } from '../link/link.js';
import { GENIE_SIC } from '../link/schemes/genie-sic.js';
import { SCHEME_NAMES } from '../link/schemes/index.js';
import { MAX_POINTS, NONE } from './fields.js';
import { OPTIONAL_SETTINGS } from './optional-settings.js';
import { SINGLE_VALUES, scenarioSchema } from './schema.js';

/** A scenario's keys and values, not yet checked. */
export type Values = Record<string, unknown>;

const KEYS = Object.keys(scenarioSchema.shape);
/** The flags whose names differ from their keys by more than letter case and hyphens. */
const ALIASES: Record<string, string> = {
  snr: 'snrDb',
  ebn0: 'ebn0Db',
  k: 'overlap',
  bandwidth: 'bandwidthHz',
  sampleRate: 'sampleRateHz',
  carrier: 'carrierHz',
  param: 'parameters',
  ...Object.fromEntries(OPTIONAL_SETTINGS.map(({ flag, key }) => [flag.slice(2), key])),
};
/** The unit that may be typed beside a value. A key that ends in one needs no entry. */
const UNITS: Record<string, Unit> = {
  sf: 'SF',
  overlap: 'K',
  targetSer: 'share',
  targetBer: 'share',
  targetFer: 'share',
  precision: 'share',
  ppm: 'ppm',
};
const NUMBER_LISTS = [
  ...['sf', 'overlap', 'phases', 'tones', 'snrDb', 'ebn0Db', 'symbols', 'ricianKDb', 'ppm'],
  ...OPTIONAL_SETTINGS.flatMap(({ key, kind }) => (kind === 'number' ? [key] : [])),
];
const NAME_LISTS: Record<string, readonly string[]> = {
  scheme: SCHEME_NAMES,
  detector: [...DETECTOR_NAMES, GENIE_SIC],
  channel: FADING_NAMES,
  receiver: RECEIVER_NAMES,
  phaseLaw: PHASE_LAWS,
  envelope: ENVELOPES,
  effort: SEARCH_EFFORTS,
  ...Object.fromEntries(
    OPTIONAL_SETTINGS.flatMap((setting) =>
      setting.kind === 'number' ? [] : [[setting.key, [...setting.choices, NONE]]],
    ),
  ),
};
/** What a bare list of taps is called in tables and legends. */
const OWN_TAPS_NAME = 'custom';
const TAP_KEYS = ['delayNs', 'powerDb', 'phaseDeg'];

function isRecord(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The key of a scenario that a name stands for, such as `snrDb` for the flag `snr`. */
export function scenarioKeyOf(name: string): string {
  const found = findName(name, [...KEYS, ...Object.keys(ALIASES)]);
  if (found === undefined) throw unknownName('key', name, KEYS);
  return ALIASES[found] ?? found;
}

/**
 * The input with each key and value in the schema's spelling, except that the keys of
 * `SINGLE_VALUES` hold lists, and there is no `sweep`.
 */
export function readValues(input: unknown): Values {
  if (!isRecord(input)) {
    throw new RangeError(`a scenario must be an object such as {"sf": 7}, got ${quote(input)}`);
  }
  const values: Values = {};
  for (const [text, value] of Object.entries(input)) {
    if (value === undefined || value === null || findName(text, ['$schema'])) continue;
    if (findName(text, ['formatVersion'])) {
      if (Number(value) === 1) continue;
      throw new RangeError(`this release reads formatVersion 1, got ${quote(value)}`);
    }
    const key = scenarioKeyOf(text);
    if (key in values) throw new RangeError(`${key} is given twice, once as ${quote(text)}`);
    values[key] = readValue(key, value);
  }
  const { sweep = {}, ...others } = values;
  return { ...others, ...readSweep(sweep, others) };
}

/** A key that was changed since its list was stored, as in `{ ...scenario, ppm: 5 }`, overrules it. */
function readSweep(sweep: unknown, values: Values): Values {
  if (!isRecord(sweep)) throw new RangeError(`sweep must be an object, got ${quote(sweep)}`);
  const lists = Object.entries(sweep).flatMap(([key, value]) => {
    const keys = Object.keys(SINGLE_VALUES);
    if (!keys.includes(key)) throw unknownName('key of sweep', key, keys);
    const list = readList(key, value);
    const [first = list[0], ...more] = (values[key] ?? []) as unknown[];
    return first === list[0] && more.length === 0 ? [[key, list]] : [];
  });
  return Object.fromEntries(lists);
}

function readValue(key: string, value: unknown): unknown {
  if (key === 'label' || key === 'sweep') return value;
  if (key === 'parameters' && isRecord(value)) {
    const lists = Object.entries(value).map(([name, each]) => [name, readParameter(name, each)]);
    return Object.fromEntries(lists);
  }
  if (key in NAME_LISTS || NUMBER_LISTS.includes(key)) return readList(key, value);
  if (typeof value !== 'string' && typeof value !== 'number') return value;
  if (key === 'codingRate') return readCodingRate(String(value)) ?? value;
  if (typeof value === 'number') return value;
  return readNumber(value, unitOf(key)) ?? value.trim().toLowerCase();
}

function unitOf(key: string): Unit | undefined {
  if (key.endsWith('Hz') && !key.endsWith('DbcHz')) return 'Hz';
  return key.endsWith('Db') ? 'dB' : UNITS[key];
}

function readList(key: string, value: unknown): unknown[] {
  const names = NAME_LISTS[key];
  const takesTaps = OPTIONAL_SETTINGS.some((each) => each.key === key && each.kind === 'taps');
  if (takesTaps && isBareTaps(value)) return [readOwnTaps(value, OWN_TAPS_NAME)];
  const list = gather(key, value, (text, options) =>
    names
      ? [findName(text, names) ?? text.trim()]
      : readNumbers([text], { ...options, unit: unitOf(key) }),
  );
  return takesTaps ? list.map((item, i) => readOwnTaps(item, `${OWN_TAPS_NAME} ${i + 1}`)) : list;
}

/** Taps come as a list, which is one value. */
function isBareTaps(item: unknown): item is unknown[] {
  return Array.isArray(item) && isRecord(item[0]) && !('taps' in item[0]);
}

/** Taps with a name, and with keys and numbers in any spelling. Other values are left as they are. */
function readOwnTaps(item: unknown, fallbackName: string): unknown {
  const named = isBareTaps(item) ? { name: fallbackName, taps: item } : item;
  if (!isRecord(named) || !Array.isArray(named.taps)) return item;
  const readEntry = ([text, value]: [string, unknown]): [string, unknown] => {
    const key = findName(text, TAP_KEYS) ?? text;
    return [key, (typeof value === 'string' ? readNumber(value, unitOf(key)) : undefined) ?? value];
  };
  const taps = named.taps.map((tap) =>
    isRecord(tap) ? Object.fromEntries(Object.entries(tap).map(readEntry)) : tap,
  );
  return { ...named, taps };
}

/** Numbers and ranges where the text spells them. Other text is kept as it was typed. */
function readParameter(name: string, value: unknown): unknown[] {
  return gather(name, value, (text, options) => {
    const items = /^[\s\p{Pd}\u2212+.]*\d/u.test(text) ? readNumbers([text], options) : [text];
    return typeof items[0] === 'number' ? items : [text.trim()];
  });
}

/** The distinct values of a list, of one value, or of text with commas. */
function gather(
  name: string,
  value: unknown,
  readText: (text: string, options: Parameters<typeof readNumbers>[1]) => readonly unknown[],
): unknown[] {
  const limit = `a sweep may hold ${MAX_POINTS} points`;
  // Inside a list a comma may be a decimal one, so only a lone text is split.
  const items = typeof value === 'string' ? value.split(/[,;]/) : [value].flat();
  const list = new Set<unknown>();
  for (const item of items) {
    const options = { name, maxCount: MAX_POINTS, limit };
    for (const each of typeof item === 'string' ? readText(item, options) : [item]) list.add(each);
    if (list.size > MAX_POINTS) throw new RangeError(`${name} has too many values: ${limit}`);
  }
  return [...list];
}
