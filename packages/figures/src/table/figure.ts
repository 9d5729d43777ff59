// Other people's tables, added to a figure or as a figure of their own.
import { findName } from '@selora/dsp/spelling';
import type { Curve, CurvesFigure } from '@selora/plot';
import { AXIS_TITLES, isLevel, isRate, Y_QUANTITIES } from '../quantities.js';
import { readCell } from './cells.js';
import {
  assignRoles,
  type ColumnChoice,
  type Roles,
  requireUpright,
  type Wanted,
} from './columns.js';
import { tableCurves } from './curves.js';
import { meaningOf } from './headings.js';
import { describeColumn, numbersOf, type Table, type TableOptions } from './table.js';

export interface NamedTable {
  readonly name: string;
  readonly table: Table;
}

interface Options extends ColumnChoice, TableOptions {
  readonly notify: (message: string) => void;
}

/** Puts the file's name before any error. */
export function naming<Value>(name: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new RangeError(`${name}: ${(error as Error).message}`, { cause: error });
  }
}

/** Without a figure to add to, the first table decides what the axes show. */
export function addTables(
  given: CurvesFigure | undefined,
  tables: readonly NamedTable[],
  asked: Wanted,
  options: Options,
): CurvesFigure {
  const known = (name: string | undefined): string | undefined =>
    name && (findName(name, Y_QUANTITIES) ?? name);
  let wanted: Wanted = { ...asked, x: known(asked.x), y: known(asked.y) };
  let figure = given;
  let areRates = isRate(wanted.y);
  for (const { name, table } of tables) {
    const notify = (message: string): void => options.notify(`${name}: ${message}`);
    const curves = naming(name, () => {
      if (figure?.xNames) throw new RangeError('a table cannot share an x axis of names');
      if (options.columns === undefined && !options.transpose) requireUpright(table);
      const roles = assignRoles(table, wanted, options);
      if (figure === undefined) {
        const [x, y] = [roles.x, roles.ys[0]].map((column) => meaningOf(column.name));
        wanted = { x: wanted.x ?? x, y: wanted.y ?? y };
        areRates = isRate(wanted.y) || (wanted.y === undefined && looksLikeRates(table, roles));
        figure = startFigure(roles, wanted, areRates);
      } else if (options.columns === undefined && isLevel(wanted.x) && !meaningOf(roles.x.name)) {
        notify(`${describeColumn(roles.x)} is taken as: ${figure.xTitle}.`);
      }
      reportUnused(table, roles, options, notify);
      return tableCurves(table, roles, { name, isRate: areRates, notify });
    });
    const earlier = figure as CurvesFigure;
    const isAlone = given === undefined && tables.length === 1;
    const label = (curve: Curve): Curve =>
      isAlone || curve.label.startsWith(name)
        ? curve
        : { ...curve, label: `${name}: ${curve.label}` };
    figure = { ...earlier, curves: [...earlier.curves, ...curves.map(label)] };
  }
  if (figure === undefined) throw new RangeError('there is nothing to draw');
  return figure;
}

function looksLikeRates(table: Table, { ys }: Roles): boolean {
  return ys.every((y) => numbersOf(table, y).every((value) => !(value < 0 || value > 1)));
}

function startFigure({ x, ys }: Roles, wanted: Wanted, areRates: boolean): CurvesFigure {
  const ownTitle = ys.length === 1 ? ys[0].name : '';
  return {
    curves: [],
    xTitle: x.name || (isLevel(wanted.x) ? AXIS_TITLES[wanted.x] : ''),
    yTitle: isRate(wanted.y) ? AXIS_TITLES[wanted.y] : ownTitle,
    yScale: areRates ? 'log' : 'linear',
  };
}

/** A column that could be a curve, but is not drawn, should not vanish unremarked. */
function reportUnused(
  table: Table,
  roles: Roles,
  options: Options,
  notify: Options['notify'],
): void {
  if (options.columns !== undefined) return;
  const used = [roles.x, ...roles.ys, ...roles.groups];
  const unused = table.columns.filter(
    (column) =>
      !used.includes(column) &&
      meaningOf(column.name) === undefined &&
      column.cells.some((cell) => !Number.isInteger(readCell(cell, table.marks[0] ?? '.') ?? 0)),
  );
  if (unused.length > 0) notify(`not drawn: ${unused.map(describeColumn).join(', ')}.`);
}
