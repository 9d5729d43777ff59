import type { ByteReader } from './byte-reader.js';
import type { Capture, Container, Notify } from './container.js';
import { RecordingError } from './error.js';
import { findSampleFormat, SAMPLE_FORMATS, type SampleFormat } from './format.js';
import { sampleBytes } from './sample-decoder.js';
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

function formatOf(datatype: string): SampleFormat {
  const format = findSampleFormat(datatype);
  if (format !== undefined) return format;
  throw new RecordingError(
    /^r[fiu]\d/i.test(datatype)
      ? `core:datatype ${datatype} holds real samples, and I and Q are needed`
      : `core:datatype must be one of ${SAMPLE_FORMATS.join(', ')}, got ${datatype.slice(0, 40)}`,
  );
}

/** SigMF's times are UTC, also where a writer left out the Z. */
function timeOf(datetime: unknown): number | undefined {
  if (typeof datetime !== 'string') return undefined;
  const [, day, time, zone] =
    /^(\d{4}-\d\d-\d\d)[T ]([\d:.]+)(Z|[+-]\d\d:\d\d)?$/i.exec(datetime.trim()) ?? [];
  return Date.parse(`${day}T${time}${zone ?? 'Z'}`) || undefined;
}

/** The captures in order, with indices that count from the data file's first sample. */
function capturesOf({ global, captures }: SigmfMetadata): SigmfCapture[] {
  const listed = (captures?.length ? captures : [{}]).map((capture) => ({
    startSample: capture['core:sample_start'] ?? 0,
    centreHz: capture['core:frequency'] || undefined,
    timeMs: timeOf(capture['core:datetime']),
    headerBytes: capture['core:header_bytes'] ?? 0,
  }));
  listed.sort((a, b) => a.startSample - b.startSample);
  // The specification can be read either way: indices below core:offset cannot be absolute.
  const offset = global['core:offset'] ?? 0;
  if (listed[0].startSample < offset) return listed;
  return listed.map((capture) => ({ ...capture, startSample: capture.startSample - offset }));
}

export function readSigmf(reader: ByteReader, options: SigmfOptions, notify: Notify): Container {
  const { metadata, sizeBytes = Number.POSITIVE_INFINITY } = options;
  const { global } = metadata;
  const channels = global['core:num_channels'] ?? 1;
  if (channels > 1) notify(`the recording has ${channels} channels: reading the first`);
  const layout = { format: options.format ?? formatOf(global['core:datatype']), channels };
  const captures = capturesOf(metadata);
  const end = sizeBytes - (global['core:trailing_bytes'] ?? 0);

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
    bytes: streamData(),
  };
}

/** Whether the data file holds one channel's samples and nothing else. */
export function isPlainDataset({ global, captures }: SigmfMetadata): boolean {
  return (
    (global['core:num_channels'] ?? 1) === 1 &&
    !global['core:trailing_bytes'] &&
    !captures?.some((capture) => capture['core:header_bytes'])
  );
}
