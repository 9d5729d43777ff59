import { max, range, sum } from 'd3-array';
import { LINE_SPACING, textWidth, wrapText } from '../text.js';
import type { CurveStyle, LegendEntry } from './style.js';

/** One entry. `x` and `y` are the left end of its key and its middle, from the legend's corner. */
export interface LegendCell {
  readonly lines: readonly string[];
  readonly style: CurveStyle;
  readonly x: number;
  readonly y: number;
}

/** A legend's contents and size. Its cells run down each column in turn. */
export interface Legend {
  readonly cells: readonly LegendCell[];
  readonly rows: number;
  readonly width: number;
  readonly height: number;
}

/** In font sizes: the sample of the line, the gap after it, that between columns, and the border. */
export const LEGEND_SPACING = { key: 2.3, gap: 0.45, column: 1, border: 0.35, row: 0.12 };

/** The entries with the user's texts in place of their own. */
export function rewordEntries(
  entries: readonly LegendEntry[],
  texts: readonly string[] = [],
): LegendEntry[] {
  if (texts.length > entries.length) {
    const own = entries.map(({ text }) => `"${text}"`).join(', ');
    throw new RangeError(
      `${texts.length} texts were given for a legend of ${entries.length}: ${own}`,
    );
  }
  return entries
    .map(({ text, style }, index) => ({ text: texts[index] ?? text, style }))
    .filter(({ text }) => text.trim() !== '');
}

/** Sets the entries in as many columns as fit in `maxWidth`, up to `maxColumns`. */
export function setLegend(
  entries: readonly LegendEntry[],
  fontSize: number,
  maxWidth: number,
  maxColumns = 1,
): Legend {
  const { key, gap, column: columnGap, border, row: rowGap } = LEGEND_SPACING;
  const textRoom = maxWidth - (key + gap + 2 * border) * fontSize;
  const texts = entries.map(({ text }) => wrapText(text, textRoom, fontSize));
  const widthOf = (lines: readonly string[]): number =>
    (key + gap) * fontSize + (max(lines, (line) => textWidth(line, fontSize)) ?? 0);

  for (let rows = Math.ceil(entries.length / maxColumns) || 1; ; rows++) {
    const widths = range(0, texts.length, rows).map(
      (first) => (max(texts.slice(first, first + rows), widthOf) ?? 0) + columnGap * fontSize,
    );
    const width = sum(widths) + (2 * border - columnGap) * fontSize;
    if (width > maxWidth && widths.length > 1) continue;
    const heights = range(rows).map((row) => {
      const lineCount = max(texts, (lines, index) => (index % rows === row ? lines.length : 0));
      return ((lineCount ?? 0) * LINE_SPACING + rowGap) * fontSize;
    });
    const cells = entries.map(({ style }, index) => ({
      lines: texts[index],
      style,
      x: border * fontSize + sum(widths.slice(0, Math.floor(index / rows))),
      y: border * fontSize + sum(heights.slice(0, index % rows)) + heights[index % rows] / 2,
    }));
    return { cells, rows, width, height: sum(heights) + 2 * border * fontSize };
  }
}
