import { findSampleFormat, type SampleFormat } from './format.js';

/** What a file's name tells about it. */
export interface NameHints {
  readonly format?: SampleFormat;
  readonly sampleRateHz?: number;
  readonly centreHz?: number;
}

const GQRX = /gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc/i;

/** A number with a unit, standing alone, and not the bandwidth in a name such as `bw_125k`. */
const QUANTITY =
  /(?<![a-z\d.])(?<!(?:bw|bandwidth)[^a-z\d])(\d+(?:\.\d+)?)([kmg]?)(hz|sps|)(?![a-z\d])/gi;

/** Anything lower is taken to be a bandwidth, as in `lora_125kHz`. */
const MIN_CENTRE_HZ = 2e6;

/** The last extension, in lower case and without its dot. */
export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? '';
}

/** Reads the names that gqrx, rtl_433, SDR++, SDR# and HDSDR give their recordings. */
export function inferFromName(path: string): NameHints {
  const name = path.split(/[/\\]/).at(-1) ?? '';
  const format = findSampleFormat(extensionOf(name));
  const gqrx = GQRX.exec(name);
  if (gqrx) {
    const [centreHz, sampleRateHz] = gqrx.slice(1).map((digits) => Number(digits) || undefined);
    return { format: format ?? 'cf32_le', centreHz, sampleRateHz };
  }
  let sampleRateHz: number | undefined;
  let centreHz: number | undefined;
  for (const [, digits, prefix, unit] of name.toLowerCase().matchAll(QUANTITY)) {
    const value = Number(`${digits}e${prefix === '' ? 0 : 3 + 3 * 'kmg'.indexOf(prefix)}`);
    if (!(value > 0 && Number.isFinite(value))) continue;
    // rtl_433's rule: a bare k is a rate, a bare M a frequency, and the last of each wins.
    if (unit === 'sps' || prefix + unit === 'k') sampleRateHz = value;
    else if ((unit === 'hz' || prefix === 'm') && value >= MIN_CENTRE_HZ) centreHz = value;
  }
  return { format, sampleRateHz, centreHz };
}
