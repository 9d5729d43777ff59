import { type ByteReader, viewBytes } from './byte-reader.js';
import { plausibleTime } from './captures.js';
import type { Container, Notify } from './container.js';
import { MissingOptionError, RecordingError } from './error.js';

export const SDRIQ_HEADER_BYTES = 32;

/** SDRangel stores its 24-bit samples in 32 bits each. */
export const SDRANGEL_FULL_SCALE = 2 ** 23;

/**
 * SDRangel wrote seconds before version 6.16.2, and milliseconds since. This range is 2001 onwards
 * in seconds, and 1970 to 1973 in milliseconds.
 */
const SECONDS_FROM = 1e9;
const SECONDS_BELOW = 1e11;

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** SDRangel's header has no magic number, but its last four bytes are a CRC of the rest. */
export function isSdriq(start: Uint8Array): boolean {
  return (
    start.length >= SDRIQ_HEADER_BYTES &&
    crc32(start.subarray(0, 28)) === viewBytes(start).getUint32(28, true)
  );
}

export async function readSdriq(reader: ByteReader, notify: Notify): Promise<Container> {
  const header = await reader.read(SDRIQ_HEADER_BYTES);
  if (header.length < SDRIQ_HEADER_BYTES) {
    throw new RecordingError('the .sdriq file ends inside its 32-byte header');
  }
  const view = viewBytes(header);
  const bits = view.getUint32(20, true);
  if (bits !== 16 && bits !== 24) {
    throw new MissingOptionError(
      `not a .sdriq file: its sample size is ${bits}, not 16 or 24; for raw samples`,
      ['format'],
    );
  }
  if (!isSdriq(header)) notify('the .sdriq header fails its CRC, so its sample rate may be wrong');
  const [centreHz, time] = [4, 12].map((at) => Number(view.getBigUint64(at, true)));
  const isSeconds = time >= SECONDS_FROM && time < SECONDS_BELOW;
  const timeMs = plausibleTime(isSeconds ? 1000 * time : time);
  return {
    kind: 'sdriq',
    layout:
      bits === 16 ? { format: 'ci16_le' } : { format: 'ci32_le', fullScale: SDRANGEL_FULL_SCALE },
    sampleRateHz: view.getUint32(0, true) || undefined,
    captures: [{ startSample: 0, centreHz: centreHz || undefined, timeMs }],
    bytes: reader.stream(),
  };
}
