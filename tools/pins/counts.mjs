// The counts that a seed gives. They must never change, or stored results stop resuming.
import { importBuilt } from './store.mjs';

const CHANNELS = ['awgn', 'rayleigh', 'rician'];
const SETTING_KEYS = ['sf', 'overlap', 'phaseLaw', 'detector', 'channel', 'snrDb'];
const COUNT_KEYS = [
  'frames',
  'symbols',
  'bits',
  'frameErrors',
  'symbolErrors',
  'bitErrors',
  'symbolErrorSquares',
];

const BOTH = { detector: ['conventional', 'sic'], channel: CHANNELS };
const STOPS_ON_ERRORS = { ...BOTH, overlap: 3, snrDb: [-11, -4], minErrors: 30, maxFrames: 150 };

/** @type {Record<string, { scenario: object, shard?: object }>} */
const CASES = {
  'plain LoRa': {
    scenario: { sf: [5, 7, 10], channel: CHANNELS, snrDb: [-19, -11], minErrors: 0, maxFrames: 30 },
  },
  'conventional and SIC': {
    scenario: {
      ...BOTH,
      overlap: [2, 5, 6],
      snrDb: [-10, 0],
      seed: 2,
      minErrors: 0,
      maxFrames: 40,
    },
  },
  'the rotated law, a large seed and another Rician factor': {
    scenario: {
      ...BOTH,
      sf: 9,
      overlap: [4, 14],
      phaseLaw: 'rotated',
      ricianKDb: 2,
      symbols: 31,
      snrDb: -14.5,
      seed: 2 ** 40 + 3,
      maxFrames: 20,
    },
  },
  'joint ML': {
    scenario: {
      sf: [3, 4],
      overlap: [2, 3],
      detector: 'joint-ml',
      channel: CHANNELS,
      symbols: 12,
      snrDb: -2,
      seed: 3,
      maxFrames: 20,
    },
  },
  'stopping on errors': { scenario: { ...STOPS_ON_ERRORS, seed: 4 } },
  'a shard': { scenario: { ...STOPS_ON_ERRORS, seed: 5 }, shard: { index: 2, count: 3 } },
  'the search for a target': {
    scenario: { overlap: 2, detector: 'sic', targetSer: 0.02, minErrors: 20, seed: 6 },
  },
};

/** The cases that are also stored cut short, as a checkpoint is. */
const CUT_SHORT = ['stopping on errors', 'a shard', 'joint ML', 'the search for a target'];

/**
 * What is pinned of a result: a line of text for each point, so that a failure reads as a diff.
 * @param {{ points: Record<string, unknown>[] }} result
 * @returns {string[]}
 */
export function listCounts({ points }) {
  return points.map((point) =>
    [...SETTING_KEYS, ...COUNT_KEYS, 'stop'].map((key) => point[key]).join(' '),
  );
}

/**
 * A checkpoint of the release's own making, taken part of the way through.
 * @param {any} sim
 * @param {{ scenario: object, shard?: object }} run
 */
async function interrupt(sim, { scenario, shard }) {
  const stop = new AbortController();
  const clock = performance.now;
  // Progress is reported by the clock, so a fast clock gives a report after every batch.
  let nowMs = 0;
  performance.now = () => {
    nowMs += 1000;
    return nowMs;
  };
  /** @param {{ fraction: number }} progress */
  const onProgress = ({ fraction }) => fraction > 0.4 && stop.abort();
  try {
    const result = await sim.simulate(scenario, { shard, signal: stop.signal, onProgress });
    if (result.complete || result.points.length === 0) throw new Error('no checkpoint was caught');
    return result;
  } finally {
    performance.now = clock;
  }
}

/** @param {string} workspace */
export async function recordCounts(workspace) {
  const sim = await importBuilt(workspace, 'sim');
  const pins = [];
  for (const [name, run] of Object.entries(CASES)) {
    const counts = listCounts(await sim.simulate(run.scenario, { shard: run.shard }));
    const unfinished = CUT_SHORT.includes(name) ? await interrupt(sim, run) : undefined;
    pins.push({ name, ...run, counts, unfinished });
  }
  return pins;
}
