import type { ChannelSpec } from '@selora/channel';
import { type Annotation, captureAt, type RecordingInfo } from '@selora/iq';

type Fields = Record<string, unknown>;
type Carried = Pick<RecordingInfo, 'captures' | 'metadata'> & { annotations?: Annotation[] };

/** The value of a key, changed, if it is a number. Some writers quote their numbers. */
function changed(fields: Fields, key: string, change: (value: number) => number): Fields {
  const value = Number(fields[key] ?? Number.NaN);
  return Number.isFinite(value) ? { [key]: change(value) } : {};
}

/** A `Date` holds milliseconds, so the digits after the point are added apart from it. */
function later(datetime: unknown, seconds: number): unknown {
  const [, whole, part = '0', zone] =
    /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(\.\d+)?(.*)$/.exec(String(datetime)) ?? [];
  const startMs = Date.parse(`${whole?.replace(' ', 'T')}Z`);
  if (seconds === 0 || Number.isNaN(startMs)) return datetime;
  const nanoseconds = Math.round((Number(part) + seconds) * 1e9);
  const carried = Math.floor(nanoseconds / 1e9);
  const digits = String(nanoseconds - carried * 1e9).padStart(9, '0');
  return `${new Date(startMs + 1000 * carried).toISOString().slice(0, -5)}.${digits}${zone}`;
}

/**
 * What a recording says of itself, for its samples after the channel. The first capture keeps its
 * place and time, and the signal arrives later: so the other captures and the annotations move.
 */
export function carryMetadata(
  source: RecordingInfo,
  spec: ChannelSpec,
  sampleRateHz: number,
): Carried {
  const { delaySamples = 0, clockPpm = 0, cfoHz = 0 } = spec;
  const move = (index: number): number => Math.round(index / (1 + clockPpm / 1e6) + delaySamples);
  const shiftOf = (capture: number): number => {
    const start = source.captures[capture]?.startSample ?? 0;
    return start === 0 ? 0 : move(start) - start;
  };
  const captures = source.captures.map((capture, i) => ({
    ...capture,
    startSample: capture.startSample + shiftOf(i),
    timeMs: capture.timeMs && capture.timeMs + (1000 * shiftOf(i)) / sampleRateHz,
  }));
  if (source.metadata === undefined) return { captures };

  const startOf = (fields: Fields): number => Number(fields['core:sample_start'] ?? 0);
  const listed = source.metadata.captures?.toSorted((a, b) => startOf(a) - startOf(b)) ?? [];
  // The file's indices count from `core:offset` or from 0, and the reader has found out which.
  const origin = listed.length > 0 ? startOf(listed[0]) - source.captures[0].startSample : 0;
  const moveListed = (index: number): number => origin + move(index - origin);
  const metadata = {
    ...source.metadata,
    captures: listed.map((capture, i) => ({
      ...capture,
      ...changed(capture, 'core:sample_start', (index) => index + shiftOf(i)),
      ...changed(capture, 'core:global_index', (index) => index + shiftOf(i)),
      ...('core:datetime' in capture && {
        'core:datetime': later(capture['core:datetime'], shiftOf(i) / sampleRateHz),
      }),
    })),
    annotations: source.metadata.annotations?.map(
      (box): Fields => ({
        ...box,
        ...changed(box, 'core:sample_start', moveListed),
        ...changed(box, 'core:sample_count', (count) => move(count) - move(0)),
        ...changed(box, 'core:freq_lower_edge', (hz) => hz + cfoHz),
        ...changed(box, 'core:freq_upper_edge', (hz) => hz + cfoHz),
      }),
    ),
  };
  // The writer leaves out the boxes that Selora drew, unless it is handed them afresh.
  const annotations = metadata.annotations
    ?.filter((box) => box['core:generator'] === 'selora')
    .map((box) => {
      const startSample = startOf(box) - origin;
      const { centreHz = 0 } = captureAt({ ...source, captures }, startSample);
      return {
        startSample,
        sampleCount: Number(box['core:sample_count'] ?? 0),
        lowHz: Number(box['core:freq_lower_edge'] ?? centreHz) - centreHz,
        highHz: Number(box['core:freq_upper_edge'] ?? centreHz) - centreHz,
        label: String(box['core:label'] ?? ''),
        comment: box['core:comment'] as string | undefined,
      };
    });
  return { captures, metadata, annotations };
}
