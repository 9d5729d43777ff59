/**
 * The bursts whose spectra the paper draws, at SF7 with no noise. Each has 2K - 1 chirps, and the
 * window drawn is that of the middle one.
 */
export const WORKED_EXAMPLES = {
  plain: { overlap: 1, symbols: [56] },
  threeDeep: { overlap: 3, symbols: [10, 30, 50, 70, 90] },
  fourDeep: { overlap: 4, symbols: [10, 30, 50, 70, 90, 100, 120] },
  /** Error event 1: two neighbours fall on one bin, and together pass the wanted peak. */
  peaksAdd: { overlap: 4, symbols: [10, 30, 20, 70, 84, 100, 120] },
  /** Error event 2: a neighbour falls on the wanted bin in antiphase. */
  peaksCancel: { overlap: 4, symbols: [10, 30, 50, 58, 90, 100, 120] },
} as const;
