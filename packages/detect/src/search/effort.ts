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
  /** How far below the slot's peak a symbol's promise may be. */
  readonly depth: number;
  /** The same for a symbol that only its own correlation speaks for. Most of those are noise. */
  readonly loneDepth: number;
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

const NARROWEST: Breadth = { width: 4, margin: 0.4, candidates: 4, depth: 0.4, loneDepth: 0.35 };
const NARROW: Breadth = { width: 8, margin: 0.55, candidates: 6, depth: 0.5, loneDepth: 0.5 };
const MEDIUM: Breadth = { width: 20, margin: 0.75, candidates: 10, depth: 0.6, loneDepth: 0.5 };
const WIDE: Breadth = { width: 64, margin: 1, candidates: 16, depth: 0.7, loneDepth: 0.6 };

/** No sweep is broader than this. */
export const WIDEST: Breadth = {
  width: 256,
  margin: 1.3,
  candidates: 24,
  depth: 0.8,
  loneDepth: 0.7,
};

/** The sweeps that gather alternatives for soft output. */
export const SOFT: Breadth = { width: 32, margin: 0.8, candidates: 10, depth: 0.8, loneDepth: 0.8 };

export const EFFORT_PLANS: Record<SearchEffort, EffortPlan> = {
  fast: {
    build: NARROWEST,
    polish: NARROWEST,
    repair: NARROW,
    repairSigmas: 3,
    rebuilds: [],
    rebuildSigmas: Infinity,
  },
  normal: {
    build: NARROW,
    polish: { ...NARROW, loneDepth: 0.3 },
    repair: MEDIUM,
    repairSigmas: 2.3,
    rebuilds: [MEDIUM],
    rebuildSigmas: 2.7,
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
