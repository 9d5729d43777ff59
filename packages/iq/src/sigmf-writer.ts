import { requireOptions } from '@selora/dsp';
import { captureAt } from './capture-at.js';
import { RecordingError } from './error.js';
import type { RecordingInfo } from './recording.js';
import { byStart, indexOffsetOf, readDatetime } from './sigmf.js';

/** A box on a recording's spectrogram. */
export interface Annotation {
  readonly startSample: number;
  readonly sampleCount: number;
  /** The box's edges, from the centre of the recording. */
  readonly lowHz: number;
  readonly highHz: number;
  /** Cut to SigMF's 20 characters. */
  readonly label: string;
  readonly comment?: string;
}

type Fields = Record<string, unknown>;

/** What SigMF recommends, so that viewers can show it. */
const MAX_LABEL_LENGTH = 20;

const GENERATOR = 'selora';
const EXTENSION = { name: 'selora', version: '1.0.0', optional: true };

/** The version that added `selora:assumed_sample_rate`. Only a file with that key claims it. */
const ASSUMED_RATE_VERSION = '1.1.0';

/** They describe how the source's data file was laid out, which need not hold for the new one. */
const STORAGE_KEYS = [
  'core:dataset',
  'core:header_bytes',
  'core:metadata_only',
  'core:num_channels',
  'core:sha512',
  'core:trailing_bytes',
  'sdrangel:rx_bits',
];

function withoutStorage(fields: Fields = {}): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([key]) => !STORAGE_KEYS.includes(key)));
}

function globalFields(info: RecordingInfo): Fields {
  const source = withoutStorage(info.metadata?.global);
  const listed = source['core:extensions'];
  const others = Array.isArray(listed)
    ? listed.filter((item) => item?.name !== EXTENSION.name)
    : [];
  const ours = info.rateGuess ? { ...EXTENSION, version: ASSUMED_RATE_VERSION } : EXTENSION;
  const isUsed = info.rateGuess ?? info.bandwidthHz ?? info.chirpAmplitude;
  const extensions = isUsed ? [...others, ours] : others;
  return {
    'core:version': '1.2.0',
    ...source,
    'core:datatype': info.format,
    'core:sample_rate': info.rateGuess ? undefined : info.sampleRateHz,
    'core:extensions': extensions.length > 0 ? extensions : undefined,
    'selora:bandwidth_hz': info.bandwidthHz,
    'selora:chirp_amplitude': info.chirpAmplitude,
    'selora:assumed_sample_rate': info.rateGuess && info.sampleRateHz,
  };
}

function captureFields({ captures, metadata }: RecordingInfo): Fields[] {
  const source = metadata?.captures?.toSorted(byStart) ?? [];
  return captures.map(({ startSample, centreHz = 0, timeMs = Number.NaN }, i) => {
    const fields = withoutStorage(source[i]);
    // The source's own words for the time may be finer than a millisecond.
    const isSameTime = Number.isNaN(timeMs) || readDatetime(fields['core:datetime']) === timeMs;
    const datetime = isSameTime ? fields['core:datetime'] : new Date(timeMs).toJSON();
    return {
      'core:sample_start': startSample,
      ...fields,
      'core:datetime': datetime ?? undefined,
      // IQEngine needs a number. 0 is baseband, which is what the annotations' edges then refer to.
      'core:frequency': centreHz,
    };
  });
}

/**
 * The text of a `.sigmf-meta` file, for a data file that holds the samples and nothing else. What
 * `info.metadata` holds is carried over, except annotations that an earlier call added.
 */
export function formatSigmfMetadata(
  info: RecordingInfo,
  annotations: readonly Annotation[] = [],
): string {
  requireOptions('formatSigmfMetadata', info, [
    'format',
    'sampleRateHz',
    'captures',
    'bandwidthHz',
    'chirpAmplitude',
    'metadata',
  ]);
  const offset = info.metadata ? indexOffsetOf(info.metadata) : 0;
  const kept = info.metadata?.annotations?.filter((item) => item['core:generator'] !== GENERATOR);
  const added = annotations.map((annotation) => {
    const { centreHz = 0 } = captureAt(info, annotation.startSample);
    const startSample = Math.max(0, Math.round(annotation.startSample));
    return {
      'core:sample_start': offset + startSample,
      'core:sample_count':
        Math.round(annotation.startSample + annotation.sampleCount) - startSample,
      // Every frequency found in the samples is as uncertain as their rate.
      ...(!info.rateGuess && {
        'core:freq_lower_edge': Math.round(centreHz + annotation.lowHz),
        'core:freq_upper_edge': Math.round(centreHz + annotation.highHz),
      }),
      'core:label': annotation.label.slice(0, MAX_LABEL_LENGTH),
      'core:comment': annotation.comment,
      'core:generator': GENERATOR,
    };
  });
  const document = {
    global: globalFields(info),
    captures: captureFields(info),
    annotations: [...(kept ?? []), ...added].sort(byStart),
  };
  try {
    return `${JSON.stringify(document, null, 2)}\n`;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new RecordingError('the SigMF metadata is nested too deeply to be written again');
  }
}
