import { SEARCH_EFFORTS } from '@selora/detect';
import {
  MAX_SF,
  MIN_SF,
  requireInteger,
  requireNumber,
  requireOneOf,
  requireOptions,
  requireSwitch,
} from '@selora/dsp';
import { symbolCount } from '@selora/modem';
import { defaultBandwidthsHz } from './default-bandwidths.js';
import {
  PAYLOAD_DETECTORS,
  RECEIVER_OPTIONS,
  type ReceiverOptions,
  type SearchedSettings,
} from './options.js';

const DEFAULT_SFS = [5, 6, 7, 8, 9, 10, 11, 12];

const MAX_SAMPLE_RATE_OVER_BANDWIDTH = 16_384;

function listOf(name: string, given: number | readonly number[]): number[] {
  const values = [...new Set([given].flat())].sort((a, b) => a - b);
  if (values.length === 0) throw new RangeError(`${name} must hold at least one value`);
  return values;
}

function requireHertz(name: string, value: number, min: number, max: number, why: string): void {
  if (!(typeof value === 'number' && value >= min && value <= max)) {
    throw new RangeError(`${name} must be from ${min} to ${max} Hz${why}, got ${value}`);
  }
}

/** Checks a receiver's options, and fills in what they leave open. */
export function searchSettings(options: ReceiverOptions): SearchedSettings {
  requireOptions('Receiver', options, RECEIVER_OPTIONS);
  const { sampleRateHz, implicitHeader, syncWord, effort, scan, centreHz } = options;
  requireHertz('the sample rate', sampleRateHz, 1, 1e9, '');
  const atRate = ` at ${sampleRateHz} samples a second`;
  if (centreHz !== undefined) requireNumber('centreHz', centreHz);
  requireSwitch('scan', scan);
  for (const name of ['cancel', 'ldro', 'invertIq'] as const) requireSwitch(name, options[name]);
  if (scan && options.offsetHz !== undefined) {
    throw new RangeError('a scan covers every offset: give scan or offsetHz, not both');
  }
  const fitting = defaultBandwidthsHz(sampleRateHz, centreHz);
  if (options.bandwidthHz === undefined && fitting.length === 0) {
    throw new RangeError(`no chip's bandwidth (7.8 kHz or more) fits${atRate}: name the bandwidth`);
  }
  const sf = listOf('sf', options.sf ?? DEFAULT_SFS);
  const bandwidthHz = listOf('bandwidthHz', options.bandwidthHz ?? fitting);
  const offsetHz = scan ? [] : listOf('offsetHz', options.offsetHz ?? 0);
  if (implicitHeader?.crc === false && implicitHeader.length === undefined) {
    throw new RangeError('the length of a frame with no header and no CRC must be given');
  }
  for (const value of sf) {
    requireInteger('sf', value, MIN_SF, MAX_SF);
    // The modem refuses what it cannot code, such as a length of 0.
    const { length = 1, codingRate = '4/5', crc = true } = implicitHeader ?? {};
    symbolCount(
      { sf: value, codingRate, crc, implicitHeader: !!implicitHeader, ldro: false },
      length,
    );
  }
  const narrowest = Math.ceil(sampleRateHz / MAX_SAMPLE_RATE_OVER_BANDWIDTH);
  for (const value of bandwidthHz)
    requireHertz('a bandwidth', value, narrowest, sampleRateHz, atRate);
  for (const value of offsetHz) {
    requireHertz('an offset', value, -sampleRateHz / 2, sampleRateHz / 2, atRate);
  }
  if (syncWord !== undefined) requireInteger('sync word', syncWord, 0, 0xff);
  if (effort !== undefined) requireOneOf('effort', effort, SEARCH_EFFORTS);
  requireOneOf('detector', options.detector ?? 'search', PAYLOAD_DETECTORS);
  const invertIq = options.invertIq === undefined ? [false, true] : [options.invertIq];
  return { sf, bandwidthHz, offsetHz, invertIq, ...(scan && { scan: true }) };
}
