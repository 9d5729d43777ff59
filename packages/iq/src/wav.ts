import { requireCount, requirePositive } from '@selora/dsp';
import { asciiOf, type ByteReader, viewBytes } from './byte-reader.js';
import { type Capture, plausibleTime } from './captures.js';
import type { Container, Notify } from './container.js';
import { RecordingError } from './error.js';
import { componentOf, type SampleFormat } from './format.js';
import type { SampleLayout } from './sample-decoder.js';
import { decodeText } from './text.js';

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const UNKNOWN_SIZE = 0xffff_ffff;

/** The bytes of each chunk up to the last field that is read. */
const LEAST_BYTES = { fmt: 16, extensibleFmt: 26, auxi: 36, ds64: 16 };

/** What a plain header adds to the samples, in the RIFF chunk's own size. */
const RIFF_OVERHEAD_BYTES = 36;

const MAX_CHUNKS = 1000;
const MAX_CHUNK_BYTES = 2 ** 24;

const LAYOUTS: readonly (SampleLayout & { tag: number; bits: number })[] = [
  { tag: PCM, bits: 8, format: 'cu8' },
  { tag: PCM, bits: 16, format: 'ci16_le' },
  { tag: PCM, bits: 24, format: 'ci32_le', packed: true },
  { tag: PCM, bits: 32, format: 'ci32_le' },
  { tag: FLOAT, bits: 32, format: 'cf32_le' },
  { tag: FLOAT, bits: 64, format: 'cf64_le' },
];

export function isWav(start: Uint8Array): boolean {
  return /^(RIFF|RF64|BW64)$/.test(asciiOf(start, 0, 4)) && asciiOf(start, 8, 12) === 'WAVE';
}

/** Walks the chunks as far as the samples. */
export async function readWav(reader: ByteReader, notify: Notify): Promise<Container> {
  await reader.skip(12);
  const chunks = new Map<string, Uint8Array>();
  for (let count = 0; count < MAX_CHUNKS; count++) {
    const header = await reader.read(8);
    if (header.length < 8) throw new RecordingError('the WAV file ends before its samples begin');
    const id = asciiOf(header, 0, 4);
    const size = viewBytes(header).getUint32(4, true);
    if (id === 'data') {
      return {
        kind: 'wav',
        ...parseFormat(chunks.get('fmt ')),
        captures: [parseAuxi(chunks.get('auxi'))],
        bytes: streamData(reader, dataSize(size, chunks.get('ds64')), notify),
      };
    }
    if (size > MAX_CHUNK_BYTES) {
      throw new RecordingError(
        `a WAV chunk before the samples has ${size} bytes; the limit is 16 MiB`,
      );
    }
    const padded = size + (size % 2);
    if (['fmt ', 'auxi', 'ds64'].includes(id)) chunks.set(id, await reader.read(padded));
    else await reader.skip(padded);
  }
  throw new RecordingError(`the WAV file has no samples within its first ${MAX_CHUNKS} chunks`);
}

function parseFormat(chunk: Uint8Array | undefined): Pick<Container, 'layout' | 'sampleRateHz'> {
  if (chunk === undefined || chunk.length < LEAST_BYTES.fmt) {
    throw new RecordingError('the WAV file has no whole fmt chunk before its samples');
  }
  const view = viewBytes(chunk);
  const extensible =
    view.getUint16(0, true) === EXTENSIBLE && chunk.length >= LEAST_BYTES.extensibleFmt;
  const tag = view.getUint16(extensible ? 24 : 0, true);
  const channels = view.getUint16(2, true);
  const bits = 8 * Math.ceil(view.getUint16(14, true) / 8);
  if (channels !== 2) {
    throw new RecordingError(`an IQ recording needs 2 channels, and this WAV file has ${channels}`);
  }
  const layout = LAYOUTS.find((known) => known.tag === tag && known.bits === bits);
  if (layout === undefined) {
    throw new RecordingError(
      `WAV samples must be PCM of 8 to 32 bits, or float; these have format tag ${tag} and ${bits} bits`,
    );
  }
  return { layout, sampleRateHz: view.getUint32(4, true) || undefined };
}

/** The binary form of SDR#, HDSDR and SDRangel, or SDR Console's XML. */
function parseAuxi(chunk: Uint8Array | undefined): Capture {
  if (chunk === undefined || chunk.length < LEAST_BYTES.auxi) return { startSample: 0 };
  const text = decodeText(chunk);
  if (text.startsWith('<')) {
    const [centreHz, seconds] = ['RadioCenterFreq', 'UTCSeconds'].map((key) =>
      Number(new RegExp(`${key}=["'](\\d{1,15})`).exec(text)?.[1]),
    );
    return {
      startSample: 0,
      centreHz: centreHz || undefined,
      timeMs: plausibleTime(1000 * seconds),
    };
  }
  const view = viewBytes(chunk);
  const [year, month, , ...rest] = Array.from({ length: 8 }, (_, i) => view.getUint16(2 * i, true));
  const timeMs = year >= 1970 ? plausibleTime(Date.UTC(year, month - 1, ...rest)) : undefined;
  return { startSample: 0, centreHz: view.getUint32(32, true) || undefined, timeMs };
}

function dataSize(size: number, ds64: Uint8Array | undefined): number {
  if (size !== UNKNOWN_SIZE) return size;
  if (ds64 === undefined || ds64.length < LEAST_BYTES.ds64) return Number.POSITIVE_INFINITY;
  return Number(viewBytes(ds64).getBigUint64(8, true));
}

/** Recorders that crash, or pass 4 GiB, leave a wrong size. It is believed if a chunk follows. */
async function* streamData(
  reader: ByteReader,
  size: number,
  notify: Notify,
): AsyncGenerator<Uint8Array> {
  let count = 0;
  for await (const piece of reader.stream(size)) {
    count += piece.length;
    yield piece;
  }
  if (count < size && Number.isFinite(size)) {
    notify(`the WAV header promises ${size} bytes of samples, and the file holds ${count}`);
  }
  const next = await reader.peek(8);
  const isChunk =
    next.length === 8 &&
    /^\w[\w ]{3}$/.test(asciiOf(next, 0, 4)) &&
    viewBytes(next).getUint32(4, true) <= MAX_CHUNK_BYTES;
  if (next.length === 0 || isChunk) return;
  notify(`the samples go on past the ${size} bytes in the WAV header: reading to the end`);
  yield* reader.stream();
}

/** The 44 bytes that open a WAV file with `dataBytes` of samples. */
export function wavHeader(
  format: SampleFormat,
  sampleRateHz: number,
  dataBytes: number,
): Uint8Array {
  const layout = LAYOUTS.find((known) => known.format === format && !known.packed);
  if (layout === undefined) {
    throw new RecordingError(`WAV holds cu8, ci16_le, ci32_le, cf32_le or cf64_le, not ${format}`);
  }
  requirePositive('sampleRateHz', sampleRateHz);
  requireCount('dataBytes', dataBytes);
  if (!Number.isInteger(sampleRateHz)) {
    throw new RecordingError(`WAV needs a whole sample rate, got ${sampleRateHz}: write SigMF`);
  }
  if (RIFF_OVERHEAD_BYTES + dataBytes >= UNKNOWN_SIZE) {
    throw new RecordingError('a WAV file holds at most 4 GiB: write SigMF');
  }
  const frameBytes = 2 * componentOf(format).bytes;
  const header = new TextEncoder().encode('RIFF....WAVEfmt ....................data....');
  const view = viewBytes(header);
  view.setUint32(4, RIFF_OVERHEAD_BYTES + dataBytes, true);
  view.setUint32(16, 16, true);
  view.setUint16(20, layout.tag, true);
  view.setUint16(22, 2, true);
  view.setUint32(24, sampleRateHz, true);
  view.setUint32(28, sampleRateHz * frameBytes, true);
  view.setUint16(32, frameBytes, true);
  view.setUint16(34, layout.bits, true);
  view.setUint32(40, dataBytes, true);
  return header;
}
