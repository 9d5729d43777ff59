import { readNumber, readTime } from '@selora/dsp/spelling';
import type { ByteReader } from './byte-reader.js';
import type { Capture } from './captures.js';
import type { Container, Notify } from './container.js';
import { RecordingError } from './error.js';
import { findSampleFormat, SAMPLE_FORMATS, type SampleFormat } from './format.js';
import { type SampleLayout, sampleBytes } from './sample-decoder.js';
import { SDRANGEL_FULL_SCALE } from './sdriq.js';
import type { SigmfMetadata } from './sigmf-metadata.js';

interface SigmfOptions {
  readonly metadata: SigmfMetadata;
  /** Overrides the metadata's datatype. */
  readonly format?: SampleFormat;
  /** Of the data file. Trailing bytes can be left out only when it is known. */
  readonly sizeBytes?: number;
}

interface SigmfCapture extends Capture {
  readonly headerBytes: number;
}

function isReal(datatype: string): boolean {
  return /^r[fiu]\d/i.test(datatype);
}

function formatOf(datatype: string): SampleFormat {
  const format = findSampleFormat(datatype);
  if (format !== undefined) return format;
  throw new RecordingError(
    isReal(datatype)
      ? `core:datatype ${datatype.slice(0, 40)} holds real samples, and I and Q are needed`
      : `core:datatype must be one of ${SAMPLE_FORMATS.join(', ')}, got ${datatype.slice(0, 40)}`,
  );
}

/** SigMF's times are UTC, also where a writer left out the Z. */
export function readDatetime(datetime: unknown): number | undefined {
  return (typeof datetime === 'string' && readTime(datetime)) || undefined;
}

/**
 * What the metadata adds to a position in the data file to make an index. The specification can be
 * read either way, but indices below `core:offset` cannot include it.
 */
export function indexOffsetOf({ global, captures }: SigmfMetadata): number {
  const offset = global['core:offset'] ?? 0;
  const isAbsolute = captures?.every((capture) => (capture['core:sample_start'] ?? 0) >= offset);
  return captures?.length && isAbsolute ? offset : 0;
}

/** A key that reading can do without is ignored where it is wrong. Some writers quote their numbers. */
function readCount(value: unknown): number | undefined {
  const count = typeof value === 'string' ? readNumber(value) : value;
  return Number.isSafeInteger(count) ? (count as number) : undefined;
}

/** Orders captures or annotations. */
export function byStart(a: Record<string, unknown>, b: Record<string, unknown>): number {
  return Number(a['core:sample_start'] ?? 0) - Number(b['core:sample_start'] ?? 0);
}

/** The captures in order, with indices that count from the data file's first sample. */
function capturesOf(metadata: SigmfMetadata): SigmfCapture[] {
  const offset = indexOffsetOf(metadata);
  const listed = (metadata.captures?.length ? metadata.captures : [{}]).toSorted(byStart);
  let firstLead: number | undefined;
  let lead = 0;
  return listed.map((capture) => {
    const index = capture['core:sample_start'] ?? 0;
    // The global index counts lost samples too, so its lead over the index grows at each gap.
    const globalIndex = readCount(capture['core:global_index']);
    if (globalIndex !== undefined) lead = globalIndex - index;
    firstLead ??= lead;
    return {
      startSample: index - offset,
      centreHz: capture['core:frequency'] || undefined,
      timeMs: readDatetime(capture['core:datetime']),
      ...(lead > firstLead && { lostSamples: lead - firstLead }),
      headerBytes: capture['core:header_bytes'] ?? 0,
    };
  });
}

function layoutOf({ global }: SigmfMetadata, given: SampleFormat | undefined): SampleLayout {
  const datatype = global['core:datatype'];
  const channels = global['core:num_channels'] ?? 1;
  // sigmf-python converts a stereo WAV file to two real channels.
  if (isReal(datatype) && channels === 2) {
    return { format: given ?? formatOf(`c${datatype.slice(1)}`) };
  }
  const format = given ?? formatOf(datatype);
  const has24Bits = format === 'ci32_le' && global['sdrangel:rx_bits'] === 24;
  return { format, channels, fullScale: has24Bits ? SDRANGEL_FULL_SCALE : undefined };
}

export function readSigmf(reader: ByteReader, options: SigmfOptions, notify: Notify): Container {
  const { metadata, sizeBytes = Number.POSITIVE_INFINITY } = options;
  const { global } = metadata;
  const layout = layoutOf(metadata, options.format);
  const { channels = 1 } = layout;
  if (channels > 1) notify(`the recording has ${channels} channels: reading the first`);
  if (channels < (global['core:num_channels'] ?? 1)) {
    notify('the recording has two real channels: reading them as I and Q');
  }
  const captures = capturesOf(metadata);
  const trailingBytes = global['core:trailing_bytes'] ?? 0;
  const allHeaderBytes = captures.reduce((sum, { headerBytes }) => sum + headerBytes, 0);
  const end = sizeBytes - trailingBytes;

  async function* streamData(): AsyncGenerator<Uint8Array> {
    let position = 0;
    let headers = 0;
    for (const { startSample, headerBytes } of captures) {
      if (headerBytes === 0) continue;
      const headerStart = Math.min(end, startSample * sampleBytes(layout) + headers);
      yield* reader.stream(headerStart - position);
      await reader.skip(headerBytes);
      position = headerStart + headerBytes;
      headers += headerBytes;
    }
    yield* reader.stream(end - position);
  }

  return {
    kind: 'sigmf',
    layout,
    sampleRateHz: global['core:sample_rate'] || undefined,
    captures: captures.map(({ headerBytes: _, ...capture }) => capture),
    otherBytes: trailingBytes + allHeaderBytes,
    isScattered: allHeaderBytes > 0,
    bytes: streamData(),
  };
}

/** Whether the data file holds one channel's samples and nothing else. */
export function isPlainDataset({ global, captures }: SigmfMetadata): boolean {
  return (
    (global['core:num_channels'] ?? 1) === 1 &&
    global['sdrangel:rx_bits'] !== 24 &&
    !global['core:trailing_bytes'] &&
    !captures?.some((capture) => capture['core:header_bytes'])
  );
}
