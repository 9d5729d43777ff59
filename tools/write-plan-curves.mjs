// Simulates the curves that `selora plan` answers from, and writes them into @selora/sim.
// Run it as `pnpm plan:curves` after a change to the detector, the decoder or a phase law.
import { writeFileSync } from 'node:fs';
import { simulate, theorySnrDb } from '../packages/sim/dist/index.js';

const OUTPUT = new URL('../packages/sim/src/plan/stored-curves.ts', import.meta.url);
const SFS = [7, 8, 9, 10, 11, 12];
const OVERLAPS = [2, 4, 8, 16];
const PAYLOAD_BYTES = 64;
const LIMITS = { minErrors: 25, maxFrames: 200 };
/** A curve is followed from the first of these frame losses down to the second. */
const [TOP_FER, BOTTOM_FER] = [0.6, 0.05];
const LAST_SNR_DB = 20;

async function measureCurve(sf, overlap, phaseLaw) {
  const settings = { sf, overlap, phaseLaw, receiver: 'perfect', payloadBytes: PAYLOAD_BYTES };
  const measure = async (snrDb) => (await simulate({ ...settings, ...LIMITS, snrDb })).points[0];
  const points = [await measure(Math.round(2 * theorySnrDb({ sf, ser: 0.03 })) / 2)];
  while (points[0].fer < TOP_FER) points.unshift(await measure(points[0].snrDb - 0.5));
  for (let stepDb = 0.5; points.at(-1).fer > BOTTOM_FER && points.at(-1).snrDb < LAST_SNR_DB; ) {
    points.push(await measure(points.at(-1).snrDb + stepDb));
    // A curve that is levelling off is followed in ever longer steps.
    if (points.at(-1).fer < 0.9 && points.at(-1).fer > 0.8 * points.at(-2).fer) stepDb *= 2;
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
  const grids = OVERLAPS.flatMap((overlap) => ['paper', 'rotated'].map((law) => [overlap, law]));
  for (const [overlap, phaseLaw] of [[1, 'paper'], ...grids]) {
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
