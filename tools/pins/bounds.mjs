// How many frames a release loses where its answers are free to improve: with the search detector
// and with the receiver. A later release sees the same frames, and may not lose many more.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { importBuilt } from './store.mjs';

/**
 * @typedef {object} Bound
 * @property {string} group
 * @property {Record<string, unknown>} scenario One point.
 * @property {number} frameErrors
 * @property {number} symbolErrors
 * @property {number} [maxSer] A published claim, which holds whatever the release counted.
 * @property {boolean} [isSlow]
 *
 * @typedef {Omit<Bound, 'frameErrors' | 'symbolErrors'>} Case
 */

/** The error rate at which the paper compares SNRs. */
const PAPER_SER = 1e-3;

/** Rows of the paper's table, with the loss that docs/results.md holds the search within. */
const PAPER_ROWS = [
  { channel: 'awgn', sf: 7, overlap: 3, lossDb: 0.5, maxFrames: 3000 },
  { channel: 'awgn', sf: 7, overlap: 5, lossDb: 1, maxFrames: 3000 },
  { channel: 'rayleigh', sf: 7, overlap: 6, lossDb: 1, maxFrames: 20_000, isSlow: true },
  { channel: 'rician', sf: 7, overlap: 6, lossDb: 1, maxFrames: 20_000, isSlow: true },
  { channel: 'rician', sf: 9, overlap: 14, lossDb: 1, maxFrames: 5000, isSlow: true },
  { channel: 'rician', sf: 11, overlap: 15, lossDb: 1, maxFrames: 2000, isSlow: true },
];

const SEARCH_POINTS = [
  { sf: 7, overlap: 6, snrDb: -9, maxFrames: 400 },
  { sf: 7, overlap: 8, snrDb: -8.5, maxFrames: 300, effort: 'fast' },
  { sf: 7, overlap: 8, snrDb: -9, maxFrames: 100, effort: 'thorough' },
  { sf: 7, overlap: 16, snrDb: -8.5, maxFrames: 100, phaseLaw: 'rotated' },
  { sf: 9, overlap: 14, snrDb: -14, maxFrames: 100 },
  { sf: 7, overlap: 6, snrDb: 30, maxFrames: 500 },
  { sf: 9, overlap: 14, snrDb: 30, maxFrames: 100 },
];

const RECEIVER_POINTS = [
  { sf: 7, overlap: 1, snrDb: -11, maxFrames: 100 },
  { sf: 7, overlap: 4, snrDb: -11, maxFrames: 100 },
  { sf: 7, overlap: 8, snrDb: 10, maxFrames: 50, phaseLaw: 'rotated' },
  { sf: 7, overlap: 1, snrDb: -10.5, maxFrames: 1000, seed: 2, isSlow: true },
  { sf: 7, overlap: 6, snrDb: -10.5, maxFrames: 600, isSlow: true },
  { sf: 8, overlap: 2, snrDb: -5, maxFrames: 500, channel: 'rayleigh', isSlow: true },
  { sf: 9, overlap: 8, snrDb: -16.5, maxFrames: 300, phaseLaw: 'rotated', isSlow: true },
  { sf: 10, overlap: 1, snrDb: -19, maxFrames: 200, ppm: 30, isSlow: true },
  { sf: 12, overlap: 4, snrDb: -25, maxFrames: 50, isSlow: true },
];

/**
 * Of each curve that `plan` answers from, the point nearest to losing half its frames.
 * @param {string} workspace
 * @returns {Promise<Case[]>}
 */
async function listPlanPoints(workspace) {
  const file = join(workspace, 'packages/sim/dist/plan/stored-curves.js');
  /** @type {{ STORED_CURVES: [number, number, string, number[][]][], STORED_PAYLOAD_BYTES: number }} */
  const stored = await import(pathToFileURL(file).href);
  const fromHalf = (/** @type {number[]} */ [, frames, lost]) => Math.abs(lost / frames - 0.5);
  return stored.STORED_CURVES.map(([sf, overlap, phaseLaw, points]) => {
    const [snrDb, maxFrames] = points.toSorted((a, b) => fromHalf(a) - fromHalf(b))[0];
    const link = { receiver: 'perfect', payloadBytes: stored.STORED_PAYLOAD_BYTES };
    const scenario = { sf, overlap, phaseLaw, snrDb, maxFrames, ...link };
    return { group: 'the curves of plan', scenario, isSlow: sf > 7 || overlap > 4 };
  });
}

/**
 * @param {any} sim
 * @param {Case} bound
 * @returns {Promise<{ frameErrors: number, symbolErrors: number, serInterval: number[] }>}
 */
async function measure(sim, { scenario }) {
  return (await sim.simulate({ ...scenario, minErrors: 0 })).points[0];
}

/** @param {string} workspace */
export async function recordBounds(workspace) {
  const sim = await importBuilt(workspace, 'sim');
  /** @type {Case[]} */
  const cases = [
    ...SEARCH_POINTS.map((point) => ({
      group: 'the search detector',
      scenario: { ...point, detector: 'search' },
    })),
    ...PAPER_ROWS.map(({ lossDb, isSlow, ...row }) => {
      const plainDb = sim.theorySnrDb({ sf: row.sf, channel: row.channel, ser: PAPER_SER });
      const scenario = { ...row, detector: 'search', snrDb: Number((plainDb + lossDb).toFixed(2)) };
      return { group: "the paper's table", scenario, maxSer: PAPER_SER, isSlow };
    }),
    ...RECEIVER_POINTS.map(({ isSlow, ...point }) => ({
      group: 'the full receiver',
      scenario: { ...point, receiver: 'full' },
      isSlow,
    })),
    ...(await listPlanPoints(workspace)),
  ];
  const bounds = [];
  for (const each of cases) {
    const { frameErrors, symbolErrors } = await measure(sim, each);
    bounds.push({ ...each, frameErrors, symbolErrors });
  }
  return bounds;
}

/**
 * A change that is no worse still flips some marginal frames each way. The allowance is 1.5
 * deviations of a count, which is ample because the frames are the same; a clean run stays clean.
 * @param {number} pinned
 */
const mostFrameErrors = (pinned) => Math.floor(pinned + 1.5 * Math.sqrt(pinned));

/**
 * Runs one group's points. Their sum is held too, which finds a loss too small for any one to show.
 * @param {any} sim
 * @param {Bound[]} bounds
 * @returns {Promise<{ faults: string[], lost: number, pinned: number }>}
 */
export async function checkBounds(sim, bounds) {
  const faults = [];
  let [lost, pinned] = [0, 0];
  for (const bound of bounds) {
    const { frameErrors, symbolErrors, serInterval } = await measure(sim, bound);
    const point = JSON.stringify(bound.scenario);
    const most = mostFrameErrors(bound.frameErrors);
    if (frameErrors > most) {
      faults.push(`${point} loses ${frameErrors} frames; it lost ${bound.frameErrors}`);
    }
    // Symbol errors come in bursts, so they vary by more than frame errors do.
    if (symbolErrors > (bound.symbolErrors * most ** 2) / Math.max(1, bound.frameErrors) ** 2) {
      faults.push(`${point} has ${symbolErrors} symbol errors; it had ${bound.symbolErrors}`);
    }
    if (serInterval[0] > (bound.maxSer ?? 1)) faults.push(`${point} misses SER ${bound.maxSer}`);
    lost += frameErrors;
    pinned += bound.frameErrors;
  }
  if (lost > mostFrameErrors(pinned)) faults.push(`${lost} frames are lost in all; ${pinned} were`);
  return { faults, lost, pinned };
}

/**
 * @param {Bound[]} bounds
 * @returns {[group: string, bounds: Bound[]][]}
 */
export function groupBounds(bounds) {
  const groups = new Set(bounds.map(({ group }) => group));
  return [...groups].map((name) => [name, bounds.filter(({ group }) => group === name)]);
}
