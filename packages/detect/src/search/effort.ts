import type { BeamSize } from '@selora/dsp/internal';

export const SEARCH_EFFORTS = ['fast', 'normal', 'thorough'] as const;
export type SearchEffort = (typeof SEARCH_EFFORTS)[number];

/** The size of the beam in each stage of `Search`, and how readily a slot is put in doubt. */
export interface EffortPlan {
  /** The pass that first fills the burst. */
  readonly build: BeamSize;
  /** The passes that then improve all of it. */
  readonly settle: BeamSize;
  /** The passes over stretches in doubt. */
  readonly repair: BeamSize;
  /** How many standard deviations of noise put a slot in doubt. */
  readonly repairSigmas: number;
  /** The fresh starts on stretches that stay in doubt, backward and forward in turn. */
  readonly rebuilds: readonly BeamSize[];
  readonly rebuildSigmas: number;
}

// Tuned by simulation with seeds 9000 and 9001, which no reported result uses.
const NARROWEST: BeamSize = { width: 4, margin: 0.4, candidates: 4, depth: 0.4, peakDepth: 0.35 };
const NARROW: BeamSize = { width: 8, margin: 0.55, candidates: 6, depth: 0.5, peakDepth: 0.5 };
const MEDIUM: BeamSize = { width: 20, margin: 0.75, candidates: 10, depth: 0.6, peakDepth: 0.5 };
const WIDE: BeamSize = { width: 64, margin: 1, candidates: 16, depth: 0.7, peakDepth: 0.6 };

/** No pass is broader than this. */
export const WIDEST: BeamSize = {
  width: 256,
  margin: 1.3,
  candidates: 24,
  depth: 0.8,
  peakDepth: 0.7,
};

/** The passes that gather alternatives for soft output. */
export const SOFT: BeamSize = {
  width: 32,
  margin: 0.8,
  candidates: 10,
  depth: 0.8,
  peakDepth: 0.8,
};

export const EFFORT_PLANS: Record<SearchEffort, EffortPlan> = {
  fast: {
    build: NARROWEST,
    settle: NARROWEST,
    repair: NARROW,
    repairSigmas: 3,
    rebuilds: [],
    rebuildSigmas: Infinity,
  },
  normal: {
    build: NARROW,
    settle: { ...NARROW, peakDepth: 0.3 },
    repair: MEDIUM,
    repairSigmas: 2.3,
    rebuilds: [MEDIUM],
    rebuildSigmas: 2.7,
  },
  thorough: {
    build: MEDIUM,
    settle: WIDE,
    repair: WIDE,
    repairSigmas: 1.8,
    rebuilds: [WIDE, WIDE, WIDEST, WIDEST],
    rebuildSigmas: 2.4,
  },
};
