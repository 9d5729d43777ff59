// Simulates the curves that `selora plan` answers from, and writes them into @selora/sim.
// Run it as `pnpm plan:curves` after a change to the detector, the decoder or a phase law.
import { writeFileSync } from 'node:fs';
import { PHASE_LAWS } from '../packages/dsp/dist/index.js';
import { simulate, theorySnrDb } from '../packages/sim/dist/index.js';

const OUTPUT = new URL('../packages/sim/src/plan/stored-curves.ts', import.meta.url);
const SFS = [5, 6, 7, 8, 9, 10, 11, 12];
const GRIDS = [1, 2, 4, 8, 16].flatMap((overlap) =>
  PHASE_LAWS.slice(0, overlap === 1 ? 1 : 2).map((phaseLaw) => ({ overlap, phaseLaw })),
);
const PAYLOAD_BYTES = 64;
const LIMITS = { minErrors: 25, maxFrames: 200 };
/** A curve is followed from the first of these frame losses down to the second. */
const [TOP_FER, BOTTOM_FER] = [0.6, 0.05];
const LAST_SNR_DB = 20;
/** A curve starts where plain LoRa has this SER, somewhere on its slope. */
const FIRST_SER = 0.03;
/** It is levelling off where it is under `fer`, and a step lowers it by less than `ratio`. */
const LEVELLING = { fer: 0.9, ratio: 0.8 };

/**
 * @param {number} sf
 * @param {number} overlap
 * @param {'paper' | 'rotated'} phaseLaw
 */
async function measureCurve(sf, overlap, phaseLaw) {
  /** @type {import('../packages/sim/dist/index.js').ScenarioInput} */
  const settings = { sf, overlap, phaseLaw, receiver: 'perfect', payloadBytes: PAYLOAD_BYTES };
  /** @param {number} snrDb */
  const measure = async (snrDb) => (await simulate({ ...settings, ...LIMITS, snrDb })).points[0];
  const points = [await measure(Math.round(2 * theorySnrDb({ sf, ser: FIRST_SER })) / 2)];
  const last = (back = 1) => points[points.length - back];
  while (points[0].fer < TOP_FER) points.unshift(await measure(points[0].snrDb - 0.5));
  for (let stepDb = 0.5; last().fer > BOTTOM_FER && last().snrDb < LAST_SNR_DB; ) {
    points.push(await measure(last().snrDb + stepDb));
    // A curve that is levelling off is followed in ever longer steps.
    if (last().fer < LEVELLING.fer && last().fer > LEVELLING.ratio * last(2).fer) stepDb *= 2;
  }
  const first = points.findLastIndex((point) => point.fer >= TOP_FER);
  const kept = points.slice(
    Math.max(
      0,
      Math.min(
        first - 1,
        points.findIndex((p) => p.fer < 1),
      ),
    ),
  );
  return kept.map((point) => [point.snrDb, point.frames, point.frameErrors]);
}

const lines = [];
for (const sf of SFS) {
  for (const { overlap, phaseLaw } of GRIDS) {
    const row = [sf, overlap, phaseLaw, await measureCurve(sf, overlap, phaseLaw)];
    lines.push(`  ${JSON.stringify(row).replaceAll(',', ', ').replaceAll('"', "'")},`);
    console.error(lines.at(-1));
  }
}

writeFileSync(
  OUTPUT,
  `// Written by \`pnpm plan:curves\`: frames at 4/5 and 125 kHz, in AWGN, to the perfect receiver.

export const STORED_PAYLOAD_BYTES = ${PAYLOAD_BYTES};

type StoredPoint = [snrDb: number, frames: number, lost: number];
type StoredCurve = [sf: number, overlap: number, phaseLaw: string, points: StoredPoint[]];

// biome-ignore format: one curve a line
export const STORED_CURVES: readonly StoredCurve[] = [
${lines.join('\n')}
];
`,
);
