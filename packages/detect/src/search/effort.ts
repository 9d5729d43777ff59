export const SEARCH_EFFORTS = ['fast', 'normal', 'thorough'] as const;
export type SearchEffort = (typeof SEARCH_EFFORTS)[number];

/** How broadly one sweep searches. Correlations are in units of a lone chirp's peak. */
export interface Breadth {
  /** The most hypotheses that survive a slot. */
  readonly width: number;
  /** How far below the best a hypothesis may fall. */
  readonly margin: number;
  /** The most symbols tried in a slot. */
  readonly candidates: number;
  /** How far below the slot's peak a symbol may be. */
  readonly depth: number;
}

export interface EffortPlan {
  /** The sweep that first fills the burst. */
  readonly build: Breadth;
  /** The sweeps that then improve all of it. */
  readonly polish: Breadth;
  /** The sweeps over stretches in doubt. */
  readonly repair: Breadth;
  /** How many standard deviations of noise put a slot in doubt. */
  readonly repairSigmas: number;
  /** The fresh starts on stretches that stay in doubt, backward and forward in turn. */
  readonly rebuilds: readonly Breadth[];
  readonly rebuildSigmas: number;
}

const NARROWEST: Breadth = { width: 4, margin: 0.35, candidates: 4, depth: 0.35 };
const NARROW: Breadth = { width: 8, margin: 0.5, candidates: 6, depth: 0.5 };
const MEDIUM: Breadth = { width: 24, margin: 0.7, candidates: 10, depth: 0.55 };
const WIDE: Breadth = { width: 64, margin: 1, candidates: 16, depth: 0.65 };

/** No sweep is broader than this. */
export const WIDEST: Breadth = { width: 256, margin: 1.3, candidates: 24, depth: 0.7 };

/** The sweeps that gather alternatives for soft output. */
export const SOFT: Breadth = { width: 32, margin: 0.8, candidates: 10, depth: 0.8 };

export const EFFORT_PLANS: Record<SearchEffort, EffortPlan> = {
  fast: {
    build: NARROWEST,
    polish: NARROWEST,
    repair: NARROW,
    repairSigmas: 3,
    rebuilds: [],
    rebuildSigmas: 0,
  },
  normal: {
    build: NARROWEST,
    polish: NARROW,
    repair: MEDIUM,
    repairSigmas: 2.4,
    rebuilds: [MEDIUM, MEDIUM],
    rebuildSigmas: 3,
  },
  thorough: {
    build: MEDIUM,
    polish: WIDE,
    repair: WIDE,
    repairSigmas: 1.8,
    rebuilds: [WIDE, WIDE, WIDEST, WIDEST],
    rebuildSigmas: 2.4,
  },
};
