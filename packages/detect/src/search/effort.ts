export const SEARCH_EFFORTS = ['fast', 'normal', 'thorough'] as const;
export type SearchEffort = (typeof SEARCH_EFFORTS)[number];

/** How broadly one sweep searches. */
export interface Breadth {
  /** The most hypotheses that survive a slot. */
  readonly width: number;
  /** The most symbols tried in a slot. */
  readonly candidates: number;
  /** How far below the best a hypothesis may fall, in units of a lone chirp's peak. */
  readonly margin: number;
}

export interface EffortPlan {
  /** The sweep that first fills the burst. */
  readonly build: Breadth;
  /** The sweeps that then improve all of it. */
  readonly polish: Breadth;
  /** The sweeps over stretches in doubt. */
  readonly repair: Breadth;
  /** The fresh starts on stretches that stay in doubt. */
  readonly rebuilds: readonly Breadth[];
}

const NARROW: Breadth = { width: 8, candidates: 6, margin: 0.5 };
const MEDIUM: Breadth = { width: 24, candidates: 10, margin: 0.7 };
const WIDE: Breadth = { width: 64, candidates: 16, margin: 1 };
const WIDEST: Breadth = { width: 256, candidates: 24, margin: 1.3 };

export const EFFORT_PLANS: Record<SearchEffort, EffortPlan> = {
  fast: { build: NARROW, polish: NARROW, repair: MEDIUM, rebuilds: [] },
  normal: { build: NARROW, polish: NARROW, repair: MEDIUM, rebuilds: [WIDE, WIDE] },
  thorough: { build: WIDE, polish: MEDIUM, repair: WIDE, rebuilds: [WIDE, WIDEST, WIDEST] },
};

/** No sweep is broader than this. */
export const MAX_BREADTH: Breadth = WIDEST;
