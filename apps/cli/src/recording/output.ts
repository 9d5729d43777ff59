import { once } from 'node:events';
import { extname } from 'node:path';
import type { ComplexBuffer } from '@selora/dsp';
import {
  type Annotation,
  encodeSamples,
  formatSigmfMetadata,
  fullScaleOf,
  inferFromName,
  parseSampleFormat,
  peakMagnitude,
  type RecordingInfo,
  type SampleFormat,
  wavHeader,
} from '@selora/iq';
import { AtomicFile } from '../shared/atomic-file.js';
import { printNote } from '../shared/terminal.js';

/** Where samples are to go, and in what form. */
export interface OutputPlan {
  /** `-` is standard output. */
  readonly dataPath: string;
  readonly metaPath?: string;
  readonly isWav: boolean;
  readonly format: SampleFormat;
  /** The stored value that stands for 1, where that is less than the format can hold. */
  readonly fullScale?: number;
}

/** The two files of the SigMF pair that `path` names, if it names one. */
export function sigmfPair(path: string): { dataPath: string; metaPath: string } | undefined {
  const [, stem, part] = /^(.*\.sigmf-)(meta|data)$/is.exec(path) ?? [];
  if (stem === undefined) return undefined;
  return part.toLowerCase() === 'meta'
    ? { metaPath: path, dataPath: `${stem}data` }
    : { metaPath: `${stem}meta`, dataPath: path };
}

export function planOutput(path: string, formatFlag: string | undefined): OutputPlan {
  if (/\.(sigmf(\.\w+)?|sdriq)$/i.test(path)) {
    throw new Error(`cannot write ${path}: name a .sigmf-meta, .wav or raw file, such as .cf32`);
  }
  if (/\.npy$/i.test(path)) {
    printNote(`warning: ${path} gets raw samples with no header: read it with numpy.fromfile`);
  }
  if (path === '-' && process.stdout.isTTY) {
    throw new Error('samples are not written to a terminal: pipe them on, or name a file');
  }
  const isWav = extname(path).toLowerCase() === '.wav';
  const format =
    formatFlag === undefined
      ? (inferFromName(path).format ?? (isWav ? 'ci16_le' : 'cf32_le'))
      : parseSampleFormat(formatFlag);
  // A name of .sc16q11 promises 12 bits, even beside --format ci16.
  const named = format === 'ci16_le' ? fullScaleOf(extname(path).slice(1)) : undefined;
  const fullScale = fullScaleOf(formatFlag ?? '') ?? named;
  return { dataPath: path, ...sigmfPair(path), isWav, format, fullScale };
}

export function pathsOf({ dataPath, metaPath }: OutputPlan): string[] {
  return metaPath === undefined ? [dataPath] : [dataPath, metaPath];
}

type OutputInfo = Omit<RecordingInfo, 'format'> & { readonly sampleRateHz: number };

type Chunks = Iterable<ComplexBuffer> | AsyncIterable<ComplexBuffer>;

/** The largest magnitude, which an output must be scaled to hold. */
export async function peakOf(samples: Chunks): Promise<number> {
  let peak = 0;
  for await (const chunk of samples) peak = Math.max(peak, peakMagnitude(chunk));
  return peak;
}

/** Writes a recording that appears whole or not at all. */
export async function writeRecording(
  plan: OutputPlan,
  content: {
    info: OutputInfo;
    samples: Chunks;
    scale: number;
    annotations?: readonly Annotation[];
  },
): Promise<void> {
  const { format, isWav } = plan;
  const { info, samples, scale, annotations } = content;
  const data = plan.dataPath === '-' ? undefined : new AtomicFile(plan.dataPath);
  const meta = plan.metaPath === undefined ? undefined : new AtomicFile(plan.metaPath);
  if (isWav) data?.write(wavHeader(format, info.sampleRateHz, 0));
  let size = 0;
  for await (const chunk of samples) {
    const bytes = encodeSamples(chunk, format, scale);
    size += bytes.length;
    if (data === undefined && !process.stdout.write(bytes)) await once(process.stdout, 'drain');
    data?.write(bytes);
    // Without a turn of the event loop, Ctrl-C would wait for the end of the file.
    await new Promise(setImmediate);
  }
  if (isWav) data?.write(wavHeader(format, info.sampleRateHz, size), 0);
  const chirpAmplitude = info.chirpAmplitude && info.chirpAmplitude * scale;
  meta?.write(formatSigmfMetadata({ ...info, format, chirpAmplitude }, annotations));
  data?.commit();
  meta?.commit();
  if (isWav && info.rateGuess) {
    printNote(`warning: the header of ${plan.dataPath} states a sample rate that was only assumed`);
  }
  if (!isWav && meta === undefined) warnOfName(plan, info.sampleRateHz);
}

/** A raw file's name is all that a reader has to go on. */
function warnOfName({ dataPath, format }: OutputPlan, sampleRateHz: number): void {
  const named = { format, sampleRateHz };
  const hints = inferFromName(dataPath);
  for (const key of ['format', 'sampleRateHz'] as const) {
    if ((hints[key] ?? named[key]) === named[key]) continue;
    const flag = key === 'format' ? '--format' : '--sample-rate';
    printNote(`the name ${dataPath} suggests ${hints[key]}: read it with ${flag} ${named[key]}`);
  }
}
