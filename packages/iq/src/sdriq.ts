import { type ByteReader, viewBytes } from './byte-reader.js';
import type { Container, Notify } from './container.js';
import { RecordingError } from './error.js';

export const SDRIQ_HEADER_BYTES = 32;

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
    throw new RecordingError(
      `not a .sdriq file: its sample size is ${bits}, not 16 or 24; for raw samples, give the format`,
    );
  }
  if (!isSdriq(header)) notify('the .sdriq header fails its CRC, so its sample rate may be wrong');
  const [centreHz, timeMs] = [4, 12].map((at) => Number(view.getBigUint64(at, true)) || undefined);
  return {
    kind: 'sdriq',
    layout: bits === 16 ? { format: 'ci16_le' } : { format: 'ci32_le', fullScale: 2 ** 23 },
    sampleRateHz: view.getUint32(0, true) || undefined,
    captures: [{ startSample: 0, centreHz, timeMs }],
    bytes: reader.stream(),
  };
}
