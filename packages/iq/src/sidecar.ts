import { findName, quote, readNumber } from '@selora/dsp/spelling';
import type { Notify } from './container.js';
import { decodeText } from './text.js';

/** A longer text file beside a recording is something else. */
export const MAX_SIDECAR_BYTES = 2 ** 16;

/** The text file that a PortaPack writes beside its samples. */
export interface Sidecar {
  readonly name: string;
  readonly sampleRateHz?: number;
  readonly centreHz?: number;
}

/** Reads lines of `center_frequency=HZ` and `sample_rate=HZ`; undefined if there is neither. */
export function parseSidecar(
  name: string,
  bytes: Uint8Array,
  notify?: Notify,
): Sidecar | undefined {
  const values = new Map<string, number>();
  for (const line of decodeText(bytes.subarray(0, MAX_SIDECAR_BYTES)).split(/[\r\n]+/)) {
    const [typed, ...rest] = line.split(/[=:]/);
    const key = findName(typed, ['center_frequency', 'sample_rate']);
    if (key === undefined) continue;
    const text = rest.join('=');
    const value = readNumber(text, 'Hz');
    if (value !== undefined && value > 0) values.set(key, value);
    else notify?.(`${name} is ignored at ${key}: it must be above 0 Hz, got ${quote(text)}`);
  }
  if (values.size === 0) return undefined;
  const [centreHz, sampleRateHz] = [values.get('center_frequency'), values.get('sample_rate')];
  return { name, centreHz, sampleRateHz };
}
