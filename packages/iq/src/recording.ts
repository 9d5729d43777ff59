import { type ComplexBuffer, requireNumber, requireOptions, requirePositive } from '@selora/dsp';
import { asciiOf, ByteReader, type ByteSource } from './byte-reader.js';
import type { Container, Notify } from './container.js';
import { MissingOptionError, RecordingError } from './error.js';
import { type Facts, type SettledFacts, settleFacts } from './facts.js';
import { extensionOf, readName } from './file-name.js';
import { parseSampleFormat, type SampleFormat } from './format.js';
import { detectFormat, suspectFormat } from './guess-format.js';
import { isNpy, readNpy } from './npy.js';
import { SampleDecoder, type SampleLayout, sampleBytes } from './sample-decoder.js';
import { isSdriq, readSdriq, SDRIQ_HEADER_BYTES } from './sdriq.js';
import type { Sidecar } from './sidecar.js';
import { readSigmf } from './sigmf.js';
import type { SigmfMetadata } from './sigmf-metadata.js';
import { isWav, readWav } from './wav.js';

/** What is given here overrides what the file and its name say. */
export interface OpenOptions extends Facts {
  readonly format?: SampleFormat;
  /** The stored value that stands for 1, where that is less than the format can hold. */
  readonly fullScale?: number;
  /** Is told, a line at a time, what was inferred or mended. */
  readonly notify?: Notify;
}

export interface ReadOptions extends OpenOptions {
  /** The file's name, from which a raw file's format, rate and frequency are inferred. */
  readonly name?: string;
  /** For a SigMF recording, whose data file is the source. */
  readonly metadata?: SigmfMetadata;
  /** What a text file beside the samples says; see `parseSidecar`. */
  readonly sidecar?: Sidecar;
  /** The length of the source. SigMF's trailing bytes are left out only if it is given. */
  readonly sizeBytes?: number;
}

/** All that is known of a recording but its samples. */
export interface RecordingInfo extends SettledFacts {
  readonly format: SampleFormat;
  /** Of the LoRa signal, where SigMF metadata records it. */
  readonly bandwidthHz?: number;
  /** Of one chirp, where SigMF metadata records it. */
  readonly chirpAmplitude?: number;
  readonly metadata?: SigmfMetadata;
}

export interface Recording extends RecordingInfo {
  /** A NumPy array counts as raw. */
  readonly container: Container['kind'];
  /** Of a NumPy array, in samples, without its axes of length 1. Rows are read one after another. */
  readonly shape?: readonly number[];
  /** Whether the source holds nothing but the samples, in `format`. */
  readonly isBare?: boolean;
  /** Once reading has begun: the format that the bytes resemble, if that is not `format`. */
  readonly suspectedFormat: SampleFormat | undefined;
  /** The samples, with a full scale of 1, once. Each chunk overwrites the one before. */
  samples(): AsyncGenerator<ComplexBuffer>;
  /** Releases the source. Needed only if `samples` is never called. */
  close(): Promise<void>;
}

const OPTION_NAMES = [
  'format',
  'fullScale',
  'sampleRateHz',
  'centreHz',
  'timeMs',
  'notify',
  'name',
  'metadata',
  'sidecar',
  'sizeBytes',
] as const;

/** Files that hold samples in a way that is not read, and would pass for noise. */
const OTHER_FILES: readonly (readonly [magic: string, advice: string])[] = [
  ['PK\x03\x04', 'a zip file: unpack it first'],
  ['\xfd7zXZ\x00', 'a xz file: unpack it first'],
  ['\x28\xb5\x2f\xfd', 'a zstd file: unpack it first'],
  ['\x1f\x8b\x08', 'a gzip file: unpack it first'],
  ['ZIQ_', "SatDump's ZIQ: record or convert to a raw format"],
  ['MATLAB ', 'a MATLAB file: write the samples with fwrite, as I, Q, I, Q, ... in float32'],
];

/** How much is looked at to tell a format; the second only if the first is silence or unclear. */
const DETECTION_BYTES = [2 ** 16, 2 ** 20];

/** Each chunk passes through several asynchronous steps, which cost more than its leaving the cache. */
const MAX_CHUNK = { samples: 2 ** 18, bytes: 2 ** 21 };

/** Opens raw, WAV, .sdriq, NumPy or SigMF samples. The content decides which, whatever the name says. */
export async function readRecording(
  source: ByteSource,
  options: ReadOptions = {},
): Promise<Recording> {
  requireReadOptions('readRecording', options);
  return (await readParts(source, options)).recording;
}

/** A recording, with what it takes to find a given sample in its source. */
export interface RecordingParts {
  readonly recording: Recording;
  readonly container: Container;
  readonly layout: SampleLayout;
  readonly headerBytes: number;
}

export async function readParts(source: ByteSource, options: ReadOptions): Promise<RecordingParts> {
  const reader = new ByteReader(source);
  const { notify = () => {} } = options;
  try {
    const container = await readContainer(reader, options, notify);
    const layout = await findLayout(container, reader, options, notify);
    const recording = createRecording(container, layout, reader, options, notify);
    return { recording, container, layout, headerBytes: reader.position };
  } catch (error) {
    await reader.close();
    throw error;
  }
}

export function requireReadOptions(owner: string, options: ReadOptions): void {
  requireOptions(owner, options, OPTION_NAMES);
  for (const key of ['sampleRateHz', 'fullScale'] as const) {
    if (options[key] !== undefined) requirePositive(key, options[key]);
  }
  for (const key of ['centreHz', 'timeMs'] as const) {
    if (options[key] !== undefined) requireNumber(key, options[key]);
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
  if (isNpy(start)) return readNpy(reader, format, notify);
  if (isSdriq(start)) return readSdriq(reader, notify);
  if (format === undefined) {
    const extension = extensionOf(name);
    if (extension === 'sdriq') return readSdriq(reader, notify);
    if (extension === 'wav' || extension === 'npy') {
      const problem = `the file has no whole ${extension === 'wav' ? 'WAV' : 'NumPy'} header`;
      throw new MissingOptionError(`${problem}; for raw samples`, ['format']);
    }
    const other = OTHER_FILES.find(([magic]) => asciiOf(start, 0, magic.length) === magic);
    if (other) throw new RecordingError(`this is ${other[1]}`);
  }
  return { kind: 'raw', captures: [{ startSample: 0 }], bytes: reader.stream() };
}

async function findLayout(
  container: Container,
  reader: ByteReader,
  options: ReadOptions,
  notify: Notify,
): Promise<SampleLayout> {
  const named = container.layout ?? readName(options.name ?? '');
  const format = options.format === undefined ? named.format : parseSampleFormat(options.format);
  if (format !== undefined) {
    const fullScale = options.fullScale ?? (format === named.format ? named.fullScale : undefined);
    return { ...(format === named.format && container.layout), format, fullScale };
  }
  for (const count of DETECTION_BYTES) {
    const detected = detectFormat(await reader.peek(count));
    if (detected === undefined) continue;
    notify(`nothing names the sample format: the bytes look like ${detected}, and are read so`);
    return { format: detected, fullScale: options.fullScale };
  }
  const problem = 'the sample format is unknown (cu8, ci8, ci16 and cf32 are the usual ones)';
  throw new MissingOptionError(problem, ['format']);
}

function createRecording(
  container: Container,
  layout: SampleLayout,
  reader: ByteReader,
  options: ReadOptions,
  notify: Notify,
): Recording {
  const { format } = layout;
  const { metadata, sidecar } = options;
  const name = readName(options.name ?? '');
  const assumedRateHz = metadata?.global['selora:assumed_sample_rate'];
  const facts = settleFacts({ given: options, container, sidecar, name, assumedRateHz }, notify);
  let suspectedFormat: SampleFormat | undefined;

  async function* samples(): AsyncGenerator<ComplexBuffer> {
    const chunkBytes = Math.min(MAX_CHUNK.bytes, MAX_CHUNK.samples * sampleBytes(layout));
    const decoder = new SampleDecoder(layout, chunkBytes);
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
        if (!container.isScattered) reader.destination = decoder.room;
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
    ...facts,
    shape: container.shape,
    isBare: container.layout === undefined,
    bandwidthHz: metadata?.global['selora:bandwidth_hz'],
    chirpAmplitude: metadata?.global['selora:chirp_amplitude'],
    metadata,
    get suspectedFormat() {
      return suspectedFormat;
    },
    samples,
    close: () => reader.close(),
  };
}
