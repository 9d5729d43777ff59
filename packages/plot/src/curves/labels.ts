import { max } from 'd3-array';
import { LINE_SPACING, textWidth } from '../text.js';
import type { Tick } from './axis.js';
import { EXPONENT_RISE, GAP, type Layout, tickWidth } from './layout.js';
import { LEGEND_SPACING } from './legend.js';

/** One line of text. `x` and `y` are on its baseline, in pixels from the panel's top left corner. */
export interface Label {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly align: 'left' | 'center' | 'right';
  /** In degrees, clockwise. */
  readonly angle: number;
}

/** In font sizes: from the middle of a line down to its baseline. */
const BASELINE = 0.35;

/** Every text of a figure: those of its axes, title and notes, and those of its legend. */
export function listLabels(layout: Layout): { panel: Label[]; legend: Label[] } {
  const { page, panel, x, y, title, notes, legend, toPixels } = layout;
  const { labelSize, titleSize } = page;
  const gap = GAP * labelSize;
  const halfOf = (lines: readonly string[], size: number): number =>
    (lines.length * LINE_SPACING * size) / 2;

  /** A tick's label, from its left end. */
  const tickLabels = ({ text, exponent }: Tick, left: number, middle: number): Label[] => {
    if (exponent === undefined) return block([text], left, middle, labelSize, 'left');
    const raised = middle - EXPONENT_RISE * titleSize;
    return [
      ...block([text], left, middle, titleSize, 'left'),
      ...block([exponent], left + textWidth(text, titleSize), raised, page.exponentSize, 'left'),
    ];
  };
  const widest = max(y.major, (tick) => tickWidth(tick, page)) ?? 0;
  const yTitleMiddle = -y.labelRoom - halfOf(y.title, titleSize);
  const ofPanel = [
    ...block(title, panel.width / 2, -gap - halfOf(title, titleSize), titleSize),
    ...block(
      x.title,
      panel.width / 2,
      panel.height + x.labelRoom + halfOf(x.title, titleSize),
      titleSize,
    ),
    ...block(y.title, panel.height / 2, yTitleMiddle, titleSize).map((label) => ({
      ...label,
      x: label.y,
      y: label.x,
      angle: 270,
    })),
    ...x.major.flatMap((tick) => {
      const at = panel.width * x.fractionAt(tick.value);
      const middle = panel.height + 0.8 * gap + halfOf(tick.lines, labelSize);
      if (tick.exponent === undefined || tick.lines.length === 0) {
        return block(tick.lines, at, middle, labelSize);
      }
      return tickLabels(tick, at - tickWidth(tick, page) / 2, middle + EXPONENT_RISE * titleSize);
    }),
    ...y.major.flatMap((tick) => {
      const middle = panel.height * (1 - y.fractionAt(tick.value));
      if (tick.exponent === undefined) return block(tick.lines, -gap, middle, labelSize, 'right');
      return tickLabels(tick, -gap - widest, middle);
    }),
    ...notes.flatMap(({ text, point, offset }) => {
      const at = toPixels(point);
      return block([text], at.x + offset.x, at.y + offset.y, labelSize);
    }),
  ];
  const indent = (LEGEND_SPACING.key + LEGEND_SPACING.gap) * labelSize;
  const entries = legend?.cells.flatMap((cell) =>
    block(cell.lines, legend.x + cell.x + indent, legend.y + cell.y, labelSize, 'left'),
  );
  return { panel: ofPanel, legend: entries ?? [] };
}

/** Lines one under the other, around `middle`. */
function block(
  lines: readonly string[],
  x: number,
  middle: number,
  size: number,
  align: Label['align'] = 'center',
): Label[] {
  return lines.map((text, index) => {
    const y = middle + ((index - (lines.length - 1) / 2) * LINE_SPACING + BASELINE) * size;
    return { text, x, y, size, align, angle: 0 };
  });
}
