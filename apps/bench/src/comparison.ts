import { type Build, THIS_BUILD } from './builds.js';

/** One measurement. */
export interface Sample {
  /** The time for one unit of work. Both sides of a comparison use the same unit. */
  readonly seconds: number;
  readonly peakMiB?: number;
  /** What shows that the work was really done, such as an error rate. */
  readonly evidence?: string;
  /** The baseline's time, where one process can alternate the two in short slices. */
  readonly baselineSeconds?: number;
}

/** Measures a build. A probe of something outside Selora ignores it. */
export type Probe = (build: Build) => Sample;

export interface Comparison {
  readonly work: string;
  readonly against: string;
  /** `speed` is the baseline's time over the subject's, and `time` the other way round. */
  readonly kind: 'speed' | 'time';
  /** The least speed, or the most time. */
  readonly target?: number;
  readonly subject: Probe;
  /** Or why there is none on this machine. It is left out if the subject times it too. */
  readonly baseline?: Probe | { readonly missing: string };
}

export interface Row extends Omit<Comparison, 'subject' | 'baseline'> {
  readonly skipped?: string;
  readonly ratio?: number;
  readonly ratios?: readonly number[];
  readonly met?: boolean;
  readonly subject?: Sample;
  readonly baseline?: Sample;
}

/** Alternates the two sides, so that a machine whose speed drifts affects both alike. */
export function compare({ subject, baseline, ...named }: Comparison, repeats: number): Row {
  if (typeof baseline === 'object') return { ...named, skipped: baseline.missing };
  const pairs = Array.from({ length: repeats }, () => {
    const sample = subject(THIS_BUILD);
    const pair = {
      subject: sample,
      baseline: baseline?.(THIS_BUILD) ?? { seconds: sample.baselineSeconds ?? Number.NaN },
    };
    const time = pair.subject.seconds / pair.baseline.seconds;
    return { ...pair, ratio: named.kind === 'time' ? time : 1 / time };
  }).sort((a, b) => a.ratio - b.ratio);
  const median = pairs[repeats >> 1];
  const { target, kind } = named;
  const met =
    target === undefined
      ? undefined
      : kind === 'time'
        ? median.ratio <= target
        : median.ratio >= target;
  return { ...named, ...median, ratios: pairs.map((pair) => pair.ratio), met };
}

/** The same work on this build and an earlier one. It is skipped if that one lacks what it needs. */
export function compareBuilds({ work, subject }: Comparison, earlier: Build, repeats: number): Row {
  const named = { work, against: earlier.name, kind: 'speed' as const };
  try {
    subject(earlier);
  } catch (error) {
    const [cause] = (error instanceof Error ? error.message : String(error)).split('\n');
    return { ...named, skipped: cause };
  }
  return compare({ ...named, subject, baseline: () => subject(earlier) }, repeats);
}
