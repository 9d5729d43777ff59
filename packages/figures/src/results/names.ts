// The words by which a legend and a title tell curves apart.
import { findName, unknownName } from '@selora/dsp/spelling';
import { PARAMETER_PREFIX, SE_LORA, SETTINGS, type Settings } from '@selora/sim';

/**
 * A phrase for each setting of a curve. An empty one says nothing. One that is absent does not
 * apply to the curve, and so does not set it apart from the others.
 */
export type Words = Readonly<Record<string, string | undefined>>;

export const PLAIN_LORA = 'Plain LoRa';

const VALUE_NAMES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  scheme: {
    [SE_LORA]: 'SE-LoRa',
    ssk: 'SSK',
    ics: 'ICS',
    psk: 'PSK',
    'iq-css': 'IQ-CSS',
    'tdm-css': 'TDM-CSS',
    'fscss-im': 'FSCSS-IM',
    lcss: 'LCSS',
  },
  phaseLaw: { paper: 'paper', rotated: 'rotated' },
  channel: { awgn: 'AWGN', rayleigh: 'Rayleigh', rician: 'Rician', nakagami: 'Nakagami' },
  detector: {
    conventional: 'Conventional detector',
    'non-coherent': 'Non-coherent detector',
    sic: 'SIC detector',
    'genie-sic': 'Genie-aided SIC (bound)',
    search: 'Search detector',
    'joint-ml': 'Joint ML detector',
    'full-receiver': 'Full receiver',
    'perfect-receiver': 'Perfect receiver (a bound)',
  },
};

const PHRASES: Readonly<Record<string, (value: string) => string>> = {
  sf: (value) => `SF${value}`,
  overlap: (value) => `K = ${value}`,
  scheme: (value) => value,
  phases: (value) => `${value} phases`,
  tones: (value) => `${value} tones`,
  channel: (value) => value,
  detector: (value) => value,
  phaseLaw: (value) => `${value} phase law`,
  effort: (value) => `${value} effort`,
  envelope: (value) => `${value} envelope`,
  frameSymbols: (value) => `${value} symbols`,
  payloadBytes: (value) => value,
  antennas: (value) => (value === '1' ? '1 antenna' : `${value} antennas`),
};

/** Where every curve has these values, they go without saying. */
const USUAL: Settings = {
  scheme: SE_LORA,
  effort: 'normal',
  envelope: 'linear',
  payloadDetector: 'search',
  bandwidthHz: 125e3,
  sampleRateHz: 500e3,
  carrierHz: 868e6,
};

/** Other names that a user may give a setting by. */
const ALIASES: Readonly<Record<string, string>> = { k: 'overlap', symbols: 'frameSymbols' };

function lookUp<Value>(record: Readonly<Record<string, Value>>, key: string): Value | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

function describeKey(key: string): { label: string; unit?: string } {
  return SETTINGS.find((each) => each.key === key) ?? { label: key.replace(PARAMETER_PREFIX, '') };
}

/** The title of an axis that shows a setting. */
export function settingTitle(key: string): string {
  if (key === 'overlap') return 'K, the chirps in one symbol time';
  if (key === 'sf') return 'Spreading factor';
  const { label, unit } = describeKey(key);
  const title = key.startsWith(PARAMETER_PREFIX) ? label : label[0].toUpperCase() + label.slice(1);
  return unit === undefined ? title : `${title} (${unit})`;
}

/** The names that stand for a setting: `dopplerHz`, `doppler` and its label. */
export function aliasesOf(key: string): string[] {
  const { label, unit = '' } = describeKey(key);
  const bare = key.toLowerCase().endsWith(unit.toLowerCase())
    ? key.slice(0, key.length - unit.length)
    : key;
  return [key, bare, label, ...Object.keys(ALIASES).filter((alias) => ALIASES[alias] === key)];
}

/** The one of `keys` that a user means. */
export function findSetting(
  name: string,
  keys: readonly string[],
  others: readonly string[] = [],
): string {
  const key =
    findName(name, keys) ?? keys.find((each) => findName(name, aliasesOf(each)) !== undefined);
  if (key === undefined) throw unknownName('setting', name, [...others, ...keys]);
  return key;
}

/** The built-in name that a spreadsheet's cell spells in any letter case, or else the cell. */
export function spellValue(key: string, cell: string): string {
  return findName(cell, Object.keys(lookUp(VALUE_NAMES, key) ?? {})) ?? cell;
}

/** A value as people write it, with its unit. */
export function valueName(key: string, value: number | string): string {
  if (typeof value === 'string') return lookUp(lookUp(VALUE_NAMES, key) ?? {}, value) ?? value;
  const { unit } = describeKey(key);
  const thousands = unit === 'Hz' && value !== 0 ? Math.log10(Math.abs(value)) / 3 : 0;
  const power = Math.min(3, Math.max(0, Math.floor(thousands)));
  const digits = typeset(value / 1000 ** power);
  return unit === undefined ? digits : `${digits} ${['', 'k', 'M', 'G'][power]}${unit}`;
}

export const BOUND = '(bound)';

export function asBound(detector: string): string {
  return detector.includes(BOUND) ? detector : `${detector} ${BOUND}`;
}

export function typeset(value: number): string {
  return String(Number(value.toPrecision(10))).replace(/^-/, '−');
}

export function phraseOf(key: string, value: number | string): string {
  const name = valueName(key, value);
  const { label, unit } = describeKey(key);
  const isBare = typeof value === 'number' && unit === undefined;
  return lookUp(PHRASES, key)?.(name) ?? `${label}${isBare ? ' =' : ''} ${name}`;
}

/** Whether a curve could have a setting, be it given or not. */
export function appliesTo(settings: Settings, key: string): boolean {
  return SETTINGS.find((each) => each.key === key)?.bearsOn?.(settings) !== false;
}

/** The words of several curves, with the same keys in the same order. */
export function wordsOfAll(all: readonly Settings[]): Words[] {
  const present = new Set(all.flatMap((settings) => Object.keys(settings)));
  const known = SETTINGS.map(({ key }) => key).filter((key) => present.has(key));
  const isWorthSaying = (key: string): boolean =>
    all.some((settings) => key in settings && settings[key] !== USUAL[key]);
  const keys = [...new Set([...known, ...present])].filter(isWorthSaying);
  // A legend reads best with the detector last.
  keys.sort((a, b) => Number(isOfDetector(a)) - Number(isOfDetector(b)));
  return all.map((settings) => {
    const words: Record<string, string | undefined> = {};
    for (const key of keys) {
      words[key] =
        key in settings ? phraseOf(key, settings[key]) : appliesTo(settings, key) ? '' : undefined;
    }
    const { scheme = SE_LORA, overlap } = settings;
    if (overlap === 1 || scheme !== SE_LORA) words.phaseLaw = undefined;
    if (overlap === 1 && words.scheme) {
      if (scheme === SE_LORA) words.scheme = PLAIN_LORA;
      if (scheme !== 'lcss') words.overlap = '';
    }
    for (const key of ['phases', 'tones'].filter((each) => words[each] && words.scheme)) {
      words.scheme += ` (${words[key]})`;
      words[key] = undefined;
    }
    if (words.ricianKDb && words.channel) {
      words.channel += ` (factor ${valueName('ricianKDb', settings.ricianKDb)})`;
      words.ricianKDb = undefined;
    }
    return words;
  });
}

/** A name for the curve that lacks the settings by which the others go, if that is why it has none. */
export function absenceName(words: Words): string | undefined {
  const lacked = SETTINGS.filter(({ key }) => words[key] === '' && !isOfDetector(key));
  return lacked.length > 0 ? `No ${lacked.map(({ label }) => label).join(' or ')}` : undefined;
}

export function isOfDetector(key: string): boolean {
  return key === 'detector' || key === 'effort' || key === 'payloadDetector';
}
