import { naming } from '@selora/commands';
import { resultFigure } from '@selora/figures';
import { type CurvesFigure, curvesToPgfplots, drawCurves } from '@selora/plot';
import type { SimulationResult } from '@selora/sim';
import { writeFileAtomically } from '../shared/atomic-file.js';
import { CURVE_FORMATS, formatOf, writeFigure } from '../shared/figure-file.js';
import { readAtMost } from '../shared/read-file.js';
import { printNote } from '../shared/terminal.js';
import type { FigureFlags } from './figure-flags.js';

const MAX_FONT_MB = 64;
/** What IEEE asks of line art. */
const PRINT_DPI = 600;

/** The usual figure of one result. */
export function plotResult(path: string, result: SimulationResult): Promise<void> {
  return writeCurves(path, resultFigure([{ name: path, result }], { notify: printNote }));
}

/** Writes a figure of curves in the format that its name gives, and as the flags say. */
export async function writeCurves(
  path: string,
  figure: CurvesFigure,
  flags: FigureFlags = {},
): Promise<void> {
  const format = formatOf(path, CURVE_FORMATS);
  const { size = format === 'pdf' || format === 'tex' ? 'ieee-1col' : 'screen', font } = flags;
  const isPrint = size !== 'screen';
  const styled: CurvesFigure = {
    ...figure,
    size,
    title: flags.title ?? (isPrint ? undefined : figure.title),
    xTitle: flags.xTitle ?? figure.xTitle,
    yTitle: flags.yTitle ?? figure.yTitle,
    xScale: flags.xScale ?? figure.xScale,
    yScale: flags.yScale ?? figure.yScale,
    xRange: flags.xRange,
    yRange: flags.yRange,
    fontSizePt: flags.fontSize,
    legend: flags.legend,
    legendTexts: flags.legendText,
  };
  if (format === 'tex') writeFileAtomically(path, curvesToPgfplots(styled, { notify: printNote }));
  else {
    await writeFigure(path, await drawCurves(styled), {
      font: font === undefined ? undefined : naming(font, () => readAtMost(font, MAX_FONT_MB)),
      dpi: isPrint ? PRINT_DPI : undefined,
    });
  }
  if (figure.title && styled.title === undefined) printNote(`For the caption: ${figure.title}.`);
}
