import type { Row, Sample } from './comparison.js';

export const TABLE_HEAD = [
  '| Work | Against | Ratio | Peak MiB | Evidence |',
  '|---|---|---|---|---|',
].join('\n');

/** One row of a Markdown table. Where both sides have a figure, the baseline's is in brackets. */
export function tableRow(row: Row): string {
  const both = (cell: (sample: Sample) => string | undefined): string => {
    const [subject, baseline] = [row.subject, row.baseline].map((sample) => sample && cell(sample));
    return [subject, baseline && `(${baseline})`].filter(Boolean).join(' ');
  };
  const cells = [
    row.work,
    row.against,
    row.ratio === undefined
      ? `skipped: ${row.skipped}`
      : `${row.ratio.toPrecision(3)} × ${row.kind}`,
    both((sample) => sample.peakMiB?.toFixed(0)),
    both((sample) => sample.evidence),
  ];
  return `| ${cells.join(' | ')} |`;
}
