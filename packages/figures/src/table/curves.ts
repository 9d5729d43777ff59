import { quote } from '@selora/dsp/spelling';
import type { Curve, CurvePoint } from '@selora/plot';
import { greatest, groups as groupBy, range } from 'd3-array';
import type { Roles } from './columns.js';
import { isLimitOf, meaningOf, wordsOf } from './headings.js';
import { type Column, describeColumn, numbersOf, type Table } from './table.js';

interface TableCurveOptions {
  /** For curves that nothing in the table names. */
  readonly name: string;
  /** Whether y must be an error rate. */
  readonly isRate: boolean;
  readonly notify: (message: string) => void;
}

/** A curve for each y column and each group, with its points in the order of x. */
export function tableCurves(table: Table, roles: Roles, options: TableCurveOptions): Curve[] {
  const { x, ys, groups } = roles;
  const xs = numbersOf(table, x);
  const nameOf = (row: number): string =>
    groups
      .map(({ name, cells, isNumeric }) =>
        isNumeric && name ? `${name} = ${cells[row]}` : cells[row],
      )
      .filter(Boolean)
      .join(', ');
  // A name that was typed again may differ in its letter case, or by a full stop.
  const keyOf = (row: number): string =>
    nameOf(row).normalize('NFKC').toLowerCase().replace(/\.$/, '');
  const grouped = groupBy(range(xs.length), keyOf).map(
    ([, rows]) => [commonest(rows.map(nameOf)), rows] as const,
  );
  return ys.flatMap((y) => {
    const points = readPoints(table, x, xs, y, options);
    // "BER" alone names the axis, not the curve.
    const isNamed = y.name !== '' && wordsOf(y.name) !== meaningOf(y.name);
    const own = isNamed
      ? y.name
      : ys.length > 1
        ? y.name || `${options.name}, column ${y.place}`
        : '';
    return grouped.flatMap(([group, rows]) => {
      const drawn = rows.filter((row) => points[row]).sort((a, b) => xs[a] - xs[b]);
      const again = drawn.findIndex((row, index) => xs[row] === xs[drawn[index - 1]]);
      if (again > 0) {
        const [first, second] = [drawn[again - 1], drawn[again]].map((row) => table.lines[row]);
        throw new RangeError(
          `lines ${first} and ${second} both have ${xs[drawn[again]]} in ${describeColumn(x)}: name a column that tells their curves apart`,
        );
      }
      if (drawn.length === 0) return [];
      const label = [group, ys.length > 1 || !group ? own : ''].filter(Boolean).join(', ');
      return {
        label: label || options.name,
        points: drawn.map((row) => points[row] as CurvePoint),
      };
    });
  });
}

function commonest(names: readonly string[]): string {
  return greatest(groupBy(names, String), ([, same]) => same.length)?.[0] ?? '';
}

/** The point of each row, if it has one. */
function readPoints(
  table: Table,
  x: Column,
  xs: readonly number[],
  y: Column,
  { isRate, notify }: TableCurveOptions,
): (CurvePoint | undefined)[] {
  const [lows, highs] = (['low', 'high'] as const).map((end) => {
    const column = table.columns.find(({ name }) => isLimitOf(name, end, y.name));
    return (
      column && numbersOf(table, column).map((value) => (Number.isNaN(value) ? undefined : value))
    );
  });
  const leftOut = new Map<string, number[]>();
  const leaveOut = (why: string, row: number): undefined => {
    const lines = leftOut.get(why) ?? [];
    lines.push(table.lines[row]);
    leftOut.set(why, lines);
  };
  const points = numbersOf(table, y).map((value, row): CurvePoint | undefined => {
    const [low, high] = [lows?.[row], highs?.[row]];
    if (Number.isNaN(value)) return Number.isNaN(xs[row]) ? undefined : leaveOut('no value', row);
    if (!Number.isFinite(xs[row])) return leaveOut(`no finite value in ${describeColumn(x)}`, row);
    if (isRate && !(value >= 0 && value <= 1)) {
      throw new RangeError(
        `line ${table.lines[row]}, ${describeColumn(y)}: ${quote(y.cells[row])} is not a rate from 0 to 1`,
      );
    }
    if (!isRate || value > 0) return { x: xs[row], y: value, low, high };
    return high ? { x: xs[row], y: high, upperBound: true } : leaveOut('a rate of 0', row);
  });
  for (const [why, [first, ...more]] of leftOut) {
    const where = more.length > 0 ? `line ${first} and ${more.length} more` : `line ${first}`;
    notify(
      `${describeColumn(y)} is not drawn at ${where}, which ${more.length > 0 ? 'have' : 'has'} ${why}.`,
    );
  }
  return points;
}
