import type { Reproduction } from '@selora/sim/node';
import type { Figure } from './figures.js';
import {
  describeGrid,
  FADING_COLUMNS,
  FLOOR_COLUMNS,
  JOINT_ML_COLUMNS,
  LIKELIHOOD_COLUMNS,
  LOSS_COLUMNS,
  markdownTable,
  PAPER_COLUMNS,
  type Row,
} from './tables.js';

function tally<Item>(items: readonly Item[], holds: (item: Item) => boolean): string {
  return `${items.filter(holds).length} of ${items.length}`;
}

function bySetting(a: Pick<Row, 'sf' | 'overlap' | 'phaseLaw'>, b: typeof a): number {
  return a.phaseLaw.localeCompare(b.phaseLaw) || a.sf - b.sf || a.overlap - b.overlap;
}

/** The first row of each setting: rows that differ only in their channel share a point at 30 dB. */
function floorRows(rows: readonly Row[]): Row[] {
  return [...new Map(rows.map((row) => [describeGrid(row), row])).values()].sort(bySetting);
}

/** The findings, a sentence each. */
export function summarise({ rows, jointMlChecks, fadingChecks }: Reproduction): string[] {
  const paper = rows.filter((row) => row.group === 'paper');
  const rotated = rows.filter((row) => row.phaseLaw === 'rotated');
  const reaches = [...new Set(rotated.map((row) => row.sf))].map((sf) => {
    const held = rotated.filter((row) => row.sf === sf && row.search.met);
    return `${held.at(-1)?.overlap ?? 'none'} at SF${sf}`;
  });
  const paperLaw = floorRows(rows.filter((row) => row.phaseLaw === 'paper'));
  const floors = paper.filter((row) => row.sic.lossDb === null).length;
  return [
    'Losses are in dB against plain LoRa at SER 1e-3, with 95% intervals; "?" marks an answer that the interval leaves open.',
    "SNR is one chirp's power over the noise power in the LoRa bandwidth.",
    `Algorithm 1 is within the paper's loss on ${tally(paper, (row) => row.sic.met)} rows of its table; on ${floors} it never reaches 1e-3.`,
    `With a genie in its first pass, a bound that no receiver can reach, it is on ${tally(paper, (row) => row.genieSic?.met === true)}.`,
    `The search detector is within both the paper's loss and 1 dB on ${tally(paper, (row) => row.search.met)}.`,
    `With the rotated phase law, the largest K tried that stays within 2 dB is ${reaches.join(', ')}.`,
    `At 30 dB the search's counted SER is under 1e-5 on ${tally(paperLaw, (row) => row.floorCheck.met)} settings with the paper's phase law; the 95% limit is on ${tally(paperLaw, (row) => row.floorCheck.serLimit < 1e-5)}.`,
    `It is within 0.1 dB of exact joint ML on ${tally(jointMlChecks, (check) => check.met)} settings.`,
    `Averaging over |h|² agrees with direct fading simulation in ${tally(fadingChecks, (check) => check.agree)} checks.`,
  ];
}

/** The report, in Markdown. */
export function writeReport(reproduction: Reproduction, figures: readonly Figure[]): string {
  const { rows, seed, budget } = reproduction;
  const lossTable = (...groups: Row['group'][]): string =>
    markdownTable(
      groups.includes('paper') ? PAPER_COLUMNS : LOSS_COLUMNS,
      rows.filter((row) => groups.includes(row.group)),
    );
  const pictures = figures.map(
    ({ name, caption }) => `![${name}](${name}.svg)\n\n${caption} [Data](${name}.csv).`,
  );
  return `# SE-LoRa, reproduced

The table and the figures of "Spectral-Efficient LoRa with Low Complexity Detection" (Maleki, Bedeer
and Barton, arXiv:2601.03148), as measured by \`selora reproduce --budget ${budget} --seed ${seed}\`.

${summarise(reproduction)
  .map((line) => `- ${line}`)
  .join('\n')}

Every frame has K - 1 known symbols and 50 unknown ones, and the detector is told the channel gain
and the noise power.
The Rician factor is 6 dB. [table.csv](table.csv) holds the rows, and [points.csv](points.csv) the
counts behind them.

## The paper's table

"Gain" is in spectral efficiency. "Floor" gives the SER at 30 dB of a detector that never reaches 1e-3.

"Genie SIC" is Algorithm 1 with one change: its first pass cancels the symbols that were sent, in
place of its own decisions. No receiver knows those, so it is a bound. It shows what errors that
spread in the first pass cost, and not what the paper's authors ran.

${lossTable('paper')}

## Beyond the table

The paper finds K = 4 and 8 irregular, and gives no AWGN loss for its largest K.

${lossTable('power-of-two', 'awgn')}

The rotated phase law is Selora's own. The rows after the first three have fewer frames, and
look for the K at which it gives out.

${lossTable('rotated', 'reach')}

## Error floors

These are at 30 dB without fading. "Limit" is the 95% upper limit of the search's SER, if the frame
errors that went unseen are the size of those seen at the highest SNRs. The limit on the rate of frame
errors assumes nothing, and bounds the SER too.

${markdownTable(FLOOR_COLUMNS, floorRows(rows.filter((row) => row.group !== 'reach')))}

## The search's own loss

The search and exact joint ML saw the same AWGN frames. The gap is the ratio of their symbol errors,
turned into dB by the slope of joint ML's curve.

${markdownTable(JOINT_ML_COLUMNS, reproduction.jointMlChecks.toSorted(bySetting))}

Where joint ML cannot run, an answer less likely than the sent sequence shows a search that stopped
short. In the other frames with errors, joint ML would have erred too. Each is in AWGN, at the SNR
where the search's SER is near 1e-3.

${markdownTable(LIKELIHOOD_COLUMNS, reproduction.likelihoodChecks.toSorted(bySetting))}

## Fading by averaging

The gain is known and constant over a frame, so a fading curve is the AWGN curve averaged over
|h|². The fading rows and curves are made that way. Their intervals combine those of the AWGN
points, each of which allows for errors that come in bursts, of the size seen at that SNR and just
below it. Here the average stands beside frames that each drew a gain.

${markdownTable(FADING_COLUMNS, reproduction.fadingChecks)}

## Figures

The paper's curves use 57, 44 and 32 symbols at SF7, 9 and 11; these use the table's 50.

${pictures.join('\n\n')}
`;
}
