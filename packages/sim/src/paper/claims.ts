import type { ChannelName } from '@selora/channel';
import type { PhaseLaw } from '@selora/dsp';
import { rememberedSnrDb } from '../theory/plain-lora.js';

/** Every loss is taken at this symbol error rate, with this many unknown symbols in a frame. */
export const TARGET_SER = 1e-3;
export const SYMBOLS = 50;
/** Where noise no longer matters, so that what errors are left are a floor. */
export const FLOOR_SNR_DB = 30;
/** The limits of the search's verdicts on the paper's settings: its loss, and its SER at FLOOR_SNR_DB. */
const SEARCH_LIMIT_DB = 1;
export const FLOOR_LIMIT_SER = 1e-5;
/** The limit of the verdict on its gap to exact joint ML. */
export const JOINT_ML_LIMIT_DB = 0.1;

/** The SNR at which plain LoRa has the target SER: what every loss is measured from. */
export function plainSnrDb(sf: number, channel = 'awgn'): number {
  return rememberedSnrDb({ sf, channel, ser: TARGET_SER });
}

/** The same in AWGN, to the half decibel on which the points lie. */
export function plainPointDb(sf: number): number {
  return Math.round(2 * plainSnrDb(sf)) / 2;
}

export interface GridSettings {
  readonly sf: number;
  readonly overlap: number;
  readonly phaseLaw: PhaseLaw;
}

export interface Verdict {
  /** Whether the estimate is within the limit. */
  readonly met: boolean;
  /** Whether the whole interval says the same. */
  readonly certain: boolean;
}

/** One line of the report's tables, before it is measured. */
export interface Claim extends GridSettings {
  /**
   * `paper`: its closing table. `power-of-two`: the K that it finds irregular. `awgn`: its
   * largest K without fading. `rotated`: about twice those K, under the rotated phase law.
   * `reach`: still larger K under that law, with fewer frames, to find where it gives out.
   */
  readonly group: 'paper' | 'power-of-two' | 'awgn' | 'rotated' | 'reach';
  readonly channel: ChannelName;
  /** The loss that the paper gives, as it writes it. */
  readonly paperLossDb?: string;
  /** The loss up to which the search's verdict is `met`. */
  readonly aimDb: number;
}

/** The closing table of the paper: the loss in dB for each K. */
const PAPER_TABLE: [ChannelName, number, Record<number, string>][] = [
  ['awgn', 7, { 2: '1.5', 3: '<0.5', 5: '2.8' }],
  ['rayleigh', 7, { 2: '<0.5', 3: '<0.5', 5: '1', 6: '2.5' }],
  ['rician', 7, { 2: '<0.5', 3: '<0.5', 5: '1.5', 6: '2.5' }],
  ['rician', 9, { 2: '<0.5', 3: '<0.5', 5: '1', 6: '1', 12: '2.5', 14: '3' }],
  ['rician', 11, { 2: '<0.5', 3: '1', 5: '1.5', 7: '1.5', 9: '2', 15: '2.5' }],
];

export function parsePaperLossDb(text: string): number {
  return Number(text.replace('<', ''));
}

function claim(
  group: Claim['group'],
  channel: ChannelName,
  sf: number,
  overlap: number,
  aimDb: number,
): Claim {
  return {
    group,
    channel,
    sf,
    overlap,
    phaseLaw: group === 'rotated' || group === 'reach' ? 'rotated' : 'paper',
    aimDb,
  };
}

export const CLAIMS: readonly Claim[] = [
  ...PAPER_TABLE.flatMap(([channel, sf, losses]) =>
    Object.entries(losses).map(([overlap, paperLossDb]) => {
      const aimDb = Math.min(SEARCH_LIMIT_DB, parsePaperLossDb(paperLossDb));
      return { ...claim('paper', channel, sf, Number(overlap), aimDb), paperLossDb };
    }),
  ),
  claim('power-of-two', 'rician', 7, 4, SEARCH_LIMIT_DB),
  claim('power-of-two', 'rician', 7, 8, SEARCH_LIMIT_DB),
  claim('awgn', 'awgn', 7, 6, 0.5),
  claim('awgn', 'awgn', 9, 14, 2),
  claim('awgn', 'awgn', 11, 15, 1.5),
  claim('rotated', 'rician', 7, 16, 2),
  claim('rotated', 'rician', 9, 28, 2),
  claim('rotated', 'rician', 11, 32, 2),
  claim('reach', 'rician', 7, 20, 2),
  claim('reach', 'rician', 9, 36, 2),
  claim('reach', 'rician', 9, 44, 2),
  claim('reach', 'rician', 11, 48, 2),
  claim('reach', 'rician', 11, 64, 2),
];

/** The paper's figure of SER against K. The search detector, being slow, runs on some K only. */
export const OVERLAP_SWEEP = {
  sf: 11,
  channel: 'rician',
  snrDb: 2.1,
  sic: Array.from({ length: 16 }, (_, i) => i + 2),
  search: [2, 3, 4, 5, 7, 8, 9, 15, 16],
} as const;

/** Where the average over |h|² is checked against frames that really fade. */
export const FADING_CHECKS = [
  { sf: 7, overlap: 3, phaseLaw: 'paper', detector: 'sic', channel: 'rayleigh', snrDb: 15 },
  { sf: 7, overlap: 6, phaseLaw: 'paper', detector: 'sic', channel: 'rician', snrDb: 5 },
  { sf: 7, overlap: 6, phaseLaw: 'paper', detector: 'search', channel: 'rayleigh', snrDb: 15 },
  { sf: 7, overlap: 6, phaseLaw: 'paper', detector: 'search', channel: 'rician', snrDb: 5 },
  { sf: 9, overlap: 14, phaseLaw: 'paper', detector: 'search', channel: 'rician', snrDb: -4 },
] as const;

/** Grids that are small enough for exact joint ML, with the frames that a full run can afford. */
export const JOINT_ML_GRIDS: readonly (GridSettings & { frames: number })[] = [
  { sf: 7, overlap: 2, phaseLaw: 'paper', frames: 8000 },
  { sf: 7, overlap: 2, phaseLaw: 'rotated', frames: 2000 },
  { sf: 9, overlap: 2, phaseLaw: 'paper', frames: 800 },
  { sf: 5, overlap: 3, phaseLaw: 'paper', frames: 200 },
  { sf: 5, overlap: 4, phaseLaw: 'paper', frames: 200 },
];
