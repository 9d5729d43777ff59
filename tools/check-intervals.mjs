// Counts how often the weighted estimator's intervals cover the truth, over many seeds.
// Usage, after a build: node tools/check-intervals.mjs [SEEDS] [WORD], where WORD picks cases.
import { intervalOf, simulate, theorySnrDb } from '../packages/sim/dist/index.js';
import { printCheck } from './print.mjs';

/** @import { Point, ScenarioInput } from '../packages/sim/dist/index.js' */

const [seedText = '100', word = ''] = process.argv.slice(2);
const SEEDS = Number(seedText);
/** A case fails if it is this many standard deviations from what is expected. */
const DEVIATIONS = 3;

const FADINGS = {
  Rayleigh: { channel: 'rayleigh' },
  Rician: { channel: 'rician' },
  Nakagami: { channel: 'nakagami', nakagamiM: 2 },
  '2 antennas': { channel: 'rayleigh', antennas: 2 },
};
/** The smallest SF is the quickest. The deeper points end here, before they are within 10%. */
const CLOSED_FORM = { sf: 5, maxFrames: 3000 };

/**
 * Cases with no closed form, each with the frames of its plain run.
 * @type {Record<string, [ScenarioInput, number]>}
 */
const SIMULATED = {
  'SIC near its floor': [{ overlap: 3, detector: 'sic', snrDb: 25, precision: 0.4 }, 500_000],
  search: [{ sf: 5, overlap: 4, snrDb: 20, precision: 0.2 }, 300_000],
  interferer: [
    { sf: 5, snrDb: 30, interfererSirDb: 20, interfererTraffic: 'aligned', precision: 0.2 },
    100_000,
  ],
  'coded frames': [{ sf: 5, overlap: 3, receiver: 'perfect', snrDb: 10, precision: 0.5 }, 30_000],
};

/** @param {ScenarioInput} scenario */
async function overSeeds(scenario) {
  const points = [];
  for (let seed = 1; seed <= SEEDS; seed++) {
    points.push(...(await simulate({ ...scenario, estimator: 'weighted', seed })).points);
  }
  return points;
}

/**
 * @param {string} name
 * @param {Point[]} points
 * @param {'ser' | 'fer'} rate
 * @param {number} truth
 */
function report(name, points, rate, truth) {
  const low = points.filter((point) => intervalOf(point, rate)[1] < truth).length;
  const high = points.filter((point) => intervalOf(point, rate)[0] > truth).length;
  const isSound = low + high <= 0.05 * SEEDS + DEVIATIONS * Math.sqrt(0.05 * 0.95 * SEEDS);
  /** @param {(point: Point) => number} value */
  const mean = (value) => points.reduce((sum, point) => sum + value(point), 0) / SEEDS;
  const [estimate, from, to] = [
    mean((point) => point[rate]),
    ...[0, 1].map((end) => mean((point) => intervalOf(point, rate)[end])),
  ].map((value) => (value / truth).toFixed(3));
  printCheck(
    isSound,
    `${name}: ${SEEDS - low - high} of ${SEEDS} cover ${truth.toExponential(2)}` +
      ` (${low} too low, ${high} too high); on average ${estimate} of it, ${from} to ${to},` +
      ` in ${Math.round(mean((point) => point.frames))} frames`,
  );
}

for (const [name, fading] of Object.entries(FADINGS)) {
  if (!name.includes(word)) continue;
  for (const ser of [1e-3, 1e-4, 1e-5, 1e-6]) {
    const snrDb = theorySnrDb({ sf: CLOSED_FORM.sf, ...fading, ser });
    report(name, await overSeeds({ ...CLOSED_FORM, ...fading, snrDb }), 'ser', ser);
  }
}

// No plain run that can be afforded is much more precise than one weighted run. So the truth is
// taken from all the seeds together, and that is what the plain run has to agree with.
for (const [name, [own, maxFrames]] of Object.entries(SIMULATED)) {
  if (!name.includes(word)) continue;
  const scenario = { ...own, channel: 'rayleigh' };
  const rate = own.receiver ? 'fer' : 'ser';
  const points = await overSeeds(scenario);
  const frames = points.reduce((sum, point) => sum + point.frames, 0);
  const truth = points.reduce((sum, point) => sum + point[rate] * point.frames, 0) / frames;
  report(name, points, rate, truth);
  const plain = { ...scenario, precision: undefined, seed: 0, minErrors: 0, maxFrames };
  const [low, high] = intervalOf((await simulate(plain)).points[0], rate);
  const halfWidths = Math.abs(2 * truth - low - high) / (high - low);
  // Half an interval is two deviations.
  const agrees = 2 * halfWidths < DEVIATIONS;
  const found = `${low.toExponential(2)} to ${high.toExponential(2)}`;
  printCheck(agrees, `${name}: ${maxFrames} plain frames give ${found}`);
}
