import type { ComplexBuffer } from '@selora/dsp';
import { asciiOf, ByteReader, type ByteSource } from './byte-reader.js';
import type { Capture, Container, Notify } from './container.js';
import { RecordingError } from './error.js';
import { extensionOf, inferFromName } from './file-name.js';
import type { SampleFormat } from './format.js';
import { suspectFormat } from './guess-format.js';
import { SampleDecoder, type SampleLayout } from './sample-decoder.js';
import { isSdriq, readSdriq, SDRIQ_HEADER_BYTES } from './sdriq.js';
import { readSigmf } from './sigmf.js';
import type { SigmfMetadata } from './sigmf-metadata.js';
import { isWav, readWav } from './wav.js';

/** What is given here overrides what the file and its name say. */
export interface OpenOptions {
  readonly format?: SampleFormat;
  readonly sampleRateHz?: number;
  readonly centreHz?: number;
  /** Is told, a line at a time, what was inferred or mended. */
  readonly notify?: Notify;
}

export interface ReadOptions extends OpenOptions {
  /** The file's name, from which a raw file's format, rate and frequency are inferred. */
  readonly name?: string;
  /** For a SigMF recording, whose data file is the source. */
  readonly metadata?: SigmfMetadata;
  /** The length of the source. SigMF's trailing bytes are left out only if it is given. */
  readonly sizeBytes?: number;
}

/** All that is known of a recording but its samples. */
export interface RecordingInfo {
  readonly format: SampleFormat;
  /** Undefined if nothing gave it. */
  readonly sampleRateHz?: number;
  /** In order; at least one. */
  readonly captures: readonly Capture[];
  /** Of the LoRa signal, where SigMF metadata records it. */
  readonly bandwidthHz?: number;
  /** Of one chirp, where SigMF metadata records it. */
  readonly chirpAmplitude?: number;
  readonly metadata?: SigmfMetadata;
}

export interface Recording extends RecordingInfo {
  readonly container: Container['kind'];
  /** Once reading has begun: the format that the bytes resemble, if that is not `format`. */
  readonly suspectedFormat: SampleFormat | undefined;
  /** The samples, with a full scale of 1, once. Each chunk overwrites the one before. */
  samples(): AsyncGenerator<ComplexBuffer>;
  /** Releases the source. Needed only if `samples` is never called. */
  close(): Promise<void>;
}

const PACKED_FILES: readonly (readonly [magic: string, kind: string])[] = [
  ['PK\x03\x04', 'zip'],
  ['\xfd7zXZ\x00', 'xz'],
  ['\x28\xb5\x2f\xfd', 'zstd'],
  ['\x1f\x8b\x08', 'gzip'],
];

/** Opens raw, WAV, .sdriq or SigMF samples. The content decides which, whatever the name says. */
export async function readRecording(
  source: ByteSource,
  options: ReadOptions = {},
): Promise<Recording> {
  const reader = new ByteReader(source);
  const { notify = () => {} } = options;
  try {
    const container = await readContainer(reader, options, notify);
    return createRecording(container, reader, options, notify);
  } catch (error) {
    await reader.close();
    throw error;
  }
}

async function readContainer(
  reader: ByteReader,
  options: ReadOptions,
  notify: Notify,
): Promise<Container> {
  const { metadata, format, name = '' } = options;
  const start = await reader.peek(SDRIQ_HEADER_BYTES);
  if (start.length === 0) throw new RecordingError('the recording is empty');
  if (metadata) return readSigmf(reader, { ...options, metadata }, notify);
  if (isWav(start)) return readWav(reader, notify);
  if (isSdriq(start)) return readSdriq(reader, notify);
  if (format === undefined) {
    if (extensionOf(name) === 'sdriq') return readSdriq(reader, notify);
    if (extensionOf(name) === 'wav') {
      throw new RecordingError(
        'the file has no whole WAV header; for raw samples, give the format',
      );
    }
    const packed = PACKED_FILES.find(([magic]) => asciiOf(start, 0, magic.length) === magic);
    if (packed) throw new RecordingError(`this is a ${packed[1]} file: unpack it first`);
  }
  return { kind: 'raw', captures: [{ startSample: 0 }], bytes: reader.stream() };
}

function createRecording(
  container: Container,
  reader: ByteReader,
  options: ReadOptions,
  notify: Notify,
): Recording {
  const hints = inferFromName(options.name ?? '');
  const format = options.format ?? container.layout?.format ?? hints.format;
  if (format === undefined) {
    throw new RecordingError(
      'the sample format is unknown: give the format (cu8, ci8, ci16 or cf32)',
    );
  }
  const layout: SampleLayout = format === container.layout?.format ? container.layout : { format };
  const sampleRateHz = options.sampleRateHz ?? container.sampleRateHz ?? hints.sampleRateHz;
  if (sampleRateHz && !(options.sampleRateHz ?? container.sampleRateHz)) {
    notify(`the file's name gives a sample rate of ${sampleRateHz} S/s`);
  }
  const untuned = container.captures.every(({ centreHz }) => centreHz === undefined);
  const centreHz = options.centreHz ?? (untuned ? hints.centreHz : undefined);
  if (centreHz && options.centreHz === undefined) {
    notify(`the file's name gives a centre frequency of ${centreHz / 1e6} MHz`);
  }
  let suspectedFormat: SampleFormat | undefined;

  async function* samples(): AsyncGenerator<ComplexBuffer> {
    const decoder = new SampleDecoder(layout);
    let checked = false;
    let count = 0;
    try {
      for await (const bytes of container.bytes) {
        if (!checked) suspectedFormat = suspectFormat(bytes.subarray(0, 2 ** 15), layout.format);
        checked = true;
        for (const chunk of decoder.decode(bytes)) {
          count += chunk.re.length;
          yield chunk;
        }
      }
    } finally {
      await reader.close();
    }
    if (count === 0) throw new RecordingError('the recording holds no whole sample');
    if (decoder.pendingBytes > 0) {
      notify(`the recording ends inside a sample: it is cut short, or is not ${format}`);
    }
  }

  return {
    container: container.kind,
    format,
    sampleRateHz,
    captures: container.captures.map((capture) => (centreHz ? { ...capture, centreHz } : capture)),
    bandwidthHz: options.metadata?.global['selora:bandwidth_hz'],
    chirpAmplitude: options.metadata?.global['selora:chirp_amplitude'],
    metadata: options.metadata,
    get suspectedFormat() {
      return suspectedFormat;
    },
    samples,
    close: () => reader.close(),
  };
}

/** The centre frequency at a sample, and the sample's time, as far as the recording gives them. */
export function captureAt(recording: RecordingInfo, sample: number): Omit<Capture, 'startSample'> {
  const { captures, sampleRateHz } = recording;
  const { startSample, centreHz, timeMs } =
    captures.findLast((capture) => capture.startSample <= sample) ?? captures[0];
  if (timeMs === undefined || sampleRateHz === undefined) return { centreHz };
  return { centreHz, timeMs: timeMs + (1000 * (sample - startSample)) / sampleRateHz };
}
