import { readNumber, readTime } from '@selora/dsp/spelling';
import { plausibleTime } from './captures.js';
import { findSampleFormat, fullScaleOf, type SampleFormat } from './format.js';

/** What a file's name tells about it. */
export interface NameHints {
  readonly format?: SampleFormat;
  readonly sampleRateHz?: number;
  readonly centreHz?: number;
}

/** All that a name tells, and how far to believe it. */
export interface NameFacts extends NameHints {
  readonly fullScale?: number;
  /** Of the first sample, where the name is known to be in UTC. */
  readonly timeMs?: number;
  /** The same in ISO 8601, where the name is in a zone that it does not give. */
  readonly localTime?: string;
  /** Whether `sampleRateHz` may as well be the LoRa bandwidth. */
  readonly isRateAmbiguous?: boolean;
}

/** No file system allows more. */
const MAX_NAME_LENGTH = 255;

/** The names that recorders give. Each group is named for what it holds. */
const RECORDERS: readonly { pattern: RegExp; isUtc: boolean; format?: SampleFormat }[] = [
  // gqrx
  {
    pattern: /gqrx_(?<date>\d{8})_(?<time>\d{6})_(?<centre>\d+)_(?<rate>\d+)_fc/,
    isUtc: true,
    format: 'cf32_le',
  },
  // SatDump
  {
    pattern:
      /(?<date>\d{4}-\d\d-\d\d)_(?<time>\d\d-\d\d-\d\d)(?:-(?<ms>\d{3}))?_(?<rate>\d+)sps_(?<centre>\d+)hz/,
    isUtc: true,
  },
  // Universal Radio Hacker: _ is the decimal point, and a last number is the filter's width.
  {
    pattern:
      /(?:(?<date>\d{8})_(?<time>\d{6}))?-(?<centre>\d+(?:_\d+)?[kmg]?)hz-(?<rate>\d+(?:_\d+)?[kmg]?)sps/,
    isUtc: false,
  },
  // SDR#, HDSDR, hackrf_transfer and airspy_rx, and whatever else marks its time with a Z.
  {
    pattern: /(?<!\d)(?<date>\d{4}-?\d\d-?\d\d)[_t](?<time>\d\d[-_:]?\d\d[-_:]?\d\d)z(?![a-z])/,
    isUtc: true,
  },
  // SDR++
  {
    pattern: /hz_(?<time>\d\d-\d\d-\d\d)_(?<day>\d\d)-(?<month>\d\d)-(?<year>\d{4})/,
    isUtc: false,
  },
];

/** With a recorder's name these are complex. On their own, rtl_433 and inspectrum take them as real. */
const RECORDED_FORMATS = new Map<string, SampleFormat>([
  ['f32', 'cf32_le'],
  ['s32', 'ci32_le'],
]);

/** A number with a unit, standing alone, and not the bandwidth in a name such as `bw_125k`. */
const QUANTITY =
  /(?<![a-z\d.])(?<!(?:bw|bandwidth)[^a-z\d])(\d+(?:\.\d+)?)([kmg]?)(hz|sps|)(?![a-z\d])/gi;

/** Anything lower is taken to be a bandwidth, as in `lora_125kHz`. */
const MIN_CENTRE_HZ = 2e6;

/** The top rate of the AD9361, which most wide SDRs use. LoRa's bands all lie above it. */
const MAX_RATE_HZ = 61.44e6;

const USUAL_BANDWIDTHS_HZ = [62_500, 125_000, 250_000, 500_000];

/** The last extension, in lower case and without its dot. */
export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name.slice(-MAX_NAME_LENGTH))?.[1].toLowerCase() ?? '';
}

/** The format, rate and centre in the names that gqrx, rtl_433, URH, SatDump, SDR++ and others give. */
export function inferFromName(path: string): NameHints {
  const { format, sampleRateHz, centreHz } = readName(path);
  return { format, sampleRateHz, centreHz };
}

export function readName(path: string): NameFacts {
  const name = path.slice(-MAX_NAME_LENGTH).split(/[/\\]/).at(-1) ?? '';
  const extension = extensionOf(name);
  const named = { format: findSampleFormat(extension), fullScale: fullScaleOf(extension) };
  for (const { pattern, isUtc, format } of RECORDERS) {
    const groups = pattern.exec(name.toLowerCase())?.groups;
    if (groups === undefined) continue;
    const facts = { ...named, ...readNamedTime(groups, isUtc) };
    if (groups.rate === undefined) return { ...facts, ...readQuantities(name) };
    const [centreHz, sampleRateHz] = [groups.centre, groups.rate].map(
      (text) => readNumber(text.replace('_', '.'), 'Hz') || undefined,
    );
    const recorded = named.format ?? RECORDED_FORMATS.get(extension) ?? format;
    return { ...facts, format: recorded, centreHz, sampleRateHz };
  }
  return { ...named, ...readQuantities(name) };
}

function readNamedTime(groups: Record<string, string | undefined>, isUtc: boolean): NameFacts {
  const { year, month, day, date = `${year}${month}${day}`, time = '', ms = '0' } = groups;
  const timeMs = plausibleTime(readTime(`${date}T${time.replace(/\D/g, '')}.${ms}`));
  if (isUtc || timeMs === undefined) return { timeMs };
  return { localTime: new Date(timeMs).toISOString().replace('.000Z', '') };
}

/**
 * A name that a person made, or rtl_433. Its rule is that a bare k is a rate and a bare M a
 * frequency; people also write the rate in M, and the LoRa bandwidth in k.
 */
function readQuantities(name: string): NameFacts {
  const rates: number[] = [];
  const centres: number[] = [];
  const bareKilos: number[] = [];
  const lowMegas: number[] = [];
  for (const match of name.matchAll(QUANTITY)) {
    const [digits, prefix, unit] = match.slice(1).map((part) => part.toLowerCase());
    const value = readNumber(digits + prefix, 'Hz');
    // A small number before a small m is more often metres or minutes.
    if (!value || (match[2] + unit === 'm' && value <= MAX_RATE_HZ)) continue;
    if (unit === 'sps') rates.push(value);
    else if (prefix + unit === 'k') bareKilos.push(value);
    else if (prefix + unit === 'm' && value <= MAX_RATE_HZ) lowMegas.push(value);
    else if ((unit === 'hz' || prefix === 'm') && value >= MIN_CENTRE_HZ) centres.push(value);
  }
  const otherRates = rates.length + bareKilos.length;
  // As rtl_433 would name a recording at 27 MHz.
  if (centres.length === 0 && otherRates > 0) {
    centres.push(...lowMegas.splice(0).filter((value) => value >= MIN_CENTRE_HZ));
  }
  const centreHz = centres.findLast((value) => value > MAX_RATE_HZ) ?? centres.at(-1);
  if (rates.length > 0) return { centreHz, sampleRateHz: rates.at(-1) };
  // A recording is at least as wide as its signal, so of two numbers the larger is the rate.
  const unmarked = [...bareKilos, ...lowMegas];
  if (unmarked.length === 0) return { centreHz };
  const sampleRateHz =
    unmarked.findLast((value) => !USUAL_BANDWIDTHS_HZ.includes(value)) ?? Math.max(...unmarked);
  const isRateAmbiguous =
    unmarked.length === 1 &&
    USUAL_BANDWIDTHS_HZ.includes(sampleRateHz) &&
    /(?<![a-z])sf[_-]?\d/i.test(name) &&
    !/(?<![a-z])(bw|bandwidth)|\dkhz/i.test(name);
  return { centreHz, sampleRateHz, isRateAmbiguous };
}
