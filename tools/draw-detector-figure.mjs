// Draws the theft and the hidden pair of docs/detector.md, and prints what the detectors make of them.
// Run it as `pnpm detector:figure`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDetector } from '../packages/detect/dist/index.js';
import { createOverlapGrid } from '../packages/dsp/dist/index.js';
import { BurstWorkspace, Coupling } from '../packages/dsp/dist/kernels/index.js';
import { superpose } from '../packages/modem/dist/index.js';
import { drawSpectra } from '../packages/plot/dist/index.js';
import { printRow } from './print.mjs';
import { ROOT } from './workspace.mjs';

const GRID = createOverlapGrid({ sf: 6, overlap: 8 });
const GAIN = { re: 1, im: 0 };
const CASES = [
  { name: 'A theft', sent: [4, 60, 45, 27] },
  { name: 'A hidden pair', sent: [24, 32, 5, 61] },
];
const SLOT_TITLES = ['slot 0', 'slot 1'];

/**
 * What the first pass of Algorithm 1 sees in the first two slots, by tone.
 * @param {{ name: string, sent: number[] }} example
 */
function panelsOf({ name, sent }) {
  const coupling = new Coupling(GRID);
  const kernel = new BurstWorkspace(GRID).kernelFor(sent.length);
  kernel.load(superpose(GRID, sent), GAIN);
  return SLOT_TITLES.map((title, slot) => {
    kernel.correlate(slot);
    const values = kernel.row.map((_, tone) => kernel.row[coupling.sameTone(0, tone, slot)]);
    const picked = kernel.peaks.argmax();
    kernel.addChirp(slot, picked, -1);
    const marks = [
      { bin: coupling.sameTone(slot, sent[slot], 0), label: 'sent' },
      { bin: coupling.sameTone(slot, picked, 0), label: 'picked', highlight: true },
    ];
    return { title: `${name}: ${title}`, values, marks };
  });
}

const columns = CASES.map(panelsOf);
const svg = await drawSpectra({
  panels: SLOT_TITLES.flatMap((_, slot) => columns.map((column) => column[slot])),
  columns: CASES.length,
  xTitle: 'Tone',
  yTitle: 'Correlation',
});
writeFileSync(join(ROOT, 'docs/figures/theft-and-hidden-pair.svg'), svg);

for (const { name, sent } of CASES) {
  const burst = { samples: superpose(GRID, sent), gain: GAIN, known: [], symbolCount: sent.length };
  const answers = /** @type {const} */ (['sic', 'search']).map(
    (detector) => `${detector} ${createDetector(detector, GRID).detect(burst)}`,
  );
  printRow(name, `sent ${sent}`, ...answers);
}
