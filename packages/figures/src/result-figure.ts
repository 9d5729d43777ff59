import { requireOptions } from '@selora/dsp';
import { findName, readNumber, unknownName } from '@selora/dsp/spelling';
import type { CurvesFigure } from '@selora/plot';
import type { NamedResult } from '@selora/sim';
import { isLevel, isRate, LEVELS, Y_QUANTITIES, type YQuantity } from './quantities.js';
import type { Drawing } from './results/drawing.js';
import { isResultTable, studyOfTable } from './results/from-table.js';
import { aliasesOf, findSetting } from './results/names.js';
import { rateFigure } from './results/rate-figure.js';
import { type Entry, type Study, studyOfResult } from './results/study.js';
import { efficiencyFigure, neededFigure } from './results/target-figures.js';
import type { ColumnChoice } from './table/columns.js';
import { addTables, type NamedTable, naming } from './table/figure.js';
import { readTable, type TableOptions } from './table/table.js';

/** A result, or the text of a CSV file: Selora's, or anybody's. */
export type FigureSource = NamedResult | { readonly name: string; readonly csv: string };

export interface ResultFigureOptions extends ColumnChoice, TableOptions {
  /** `snr` (the default), `total-snr`, `ebn0`, or a setting, such as `overlap` or `dopplerHz`. */
  readonly x?: string;
  /**
   * `ser`, `ber` or `fer`; from searches for a target, the `snr`, `total-snr` or `ebn0` that they
   * found, or `efficiency`. By default, whichever the results were run to measure.
   */
  readonly y?: string;
  /** Keeps the curves whose settings have one of these values. `snrDb` keeps points. */
  readonly where?: Readonly<Record<string, readonly (number | string)[]>>;
  /** False leaves out plain LoRa's closed form, and Shannon's limit. */
  readonly theory?: boolean;
  /** Is told of whatever is left out or assumed. */
  readonly notify?: (message: string) => void;
}

const OPTIONS = ['x', 'y', 'where', 'theory', 'notify', 'columns', 'groups', 'transpose'] as const;

/**
 * The curves of some results and tables, as one figure for `drawCurves` or `curvesToPgfplots` of
 * `@selora/plot`. Settings that all curves share make its title, and the others its legend.
 */
export function resultFigure(
  sources: readonly FigureSource[],
  options: ResultFigureOptions = {},
): CurvesFigure {
  requireOptions('resultFigure', options, OPTIONS);
  const { theory = true, notify = () => {} } = options;
  const studies: Study[] = [];
  const tables: NamedTable[] = [];
  for (const source of sources) {
    const { name } = source;
    if ('result' in source) {
      studies.push(studyOfResult(source));
      continue;
    }
    naming(name, () => {
      const table = readTable(source.csv, options);
      if (isResultTable(table)) studies.push(studyOfTable(table, name));
      else tables.push({ name, table });
    });
  }
  if (studies.length === 0) return addTables(undefined, tables, options, { ...options, notify });

  const study = select(studies, options.where ?? {});
  const { x, y } = chooseAxes(study, options);
  const figure = drawStudy(study, x, y, { theory, notify });
  return addTables(figure, tables, { x, y, xAliases: aliasesOf(x) }, { ...options, notify });
}

function keysOf(entries: readonly Entry[]): string[] {
  return [...new Set(entries.flatMap(({ settings }) => Object.keys(settings)))];
}

function select(
  studies: readonly Study[],
  where: NonNullable<ResultFigureOptions['where']>,
): Study {
  let points = studies.flatMap((study) => study.points);
  let findings = studies.flatMap((study) => study.findings);
  const keys = [...keysOf(points), 'snrDb', 'ebn0Db'];
  for (const [name, values] of Object.entries(where)) {
    const key = findName(`${name}Db`, ['snrDb', 'ebn0Db']) ?? findSetting(name, keys);
    const matches = (value: unknown): boolean =>
      value === undefined ||
      values.some((wanted) =>
        typeof value === 'number'
          ? value === (readNumber(String(wanted), key.endsWith('Hz') ? 'Hz' : 'dB') ?? Number.NaN)
          : findName(String(wanted), [String(value)]) !== undefined,
      );
    points = points.filter(({ settings, snrDb, ebn0Db }) =>
      matches({ ...settings, snrDb, ebn0Db }[key]),
    );
    findings = findings.filter(({ settings }) => matches(settings[key]));
    if (points.length === 0)
      throw new RangeError(`no point is left with ${key} ${values.join(' or ')}`);
  }
  return { points, findings };
}

function chooseAxes(
  { points, findings }: Study,
  options: ResultFigureOptions,
): { x: string; y: YQuantity } {
  const givenY = options.y === undefined ? undefined : findName(options.y, Y_QUANTITIES);
  if (options.y !== undefined && givenY === undefined) {
    throw unknownName('quantity', options.y, Y_QUANTITIES);
  }
  const givenX =
    options.x === undefined
      ? undefined
      : (findName(options.x.replace(/[-_]?db$/i, ''), LEVELS) ??
        findSetting(options.x, keysOf(points), LEVELS));
  const isByBits = points.some(({ ebn0Db }) => ebn0Db !== undefined) || findings[0]?.rate === 'ber';
  const level = isByBits ? 'ebn0' : 'snr';
  const isCoded = points.some(
    ({ settings }) => 'payloadBytes' in settings || /-receiver$/.test(`${settings.detector}`),
  );
  const rate = isCoded ? 'fer' : isByBits ? 'ber' : 'ser';
  const isAgainstSetting = givenX !== undefined && !isLevel(givenX);
  const y = givenY ?? (isAgainstSetting && findings.length > 0 ? level : rate);
  if (!isRate(y) && findings.length === 0) {
    throw new RangeError(`${y} on the y axis needs the result of a search for a target error rate`);
  }
  if (y === 'efficiency' && isAgainstSetting) {
    throw new RangeError(`efficiency is drawn against ${LEVELS.join(', ')}, not ${givenX}`);
  }
  if (!isLevel(y)) return { x: givenX ?? (y === 'efficiency' ? 'ebn0' : level), y };
  if (isAgainstSetting) return { x: givenX, y };
  const isSwept = (key: string): boolean =>
    new Set(findings.flatMap(({ settings }) => settings[key] ?? [])).size > 1;
  const swept = keysOf(findings).filter(isSwept);
  throw new RangeError(
    `the ${y} that was needed is drawn against a setting: put one on the x axis, such as ${swept.join(', ') || 'overlap'}`,
  );
}

function drawStudy(study: Study, x: string, y: YQuantity, drawing: Drawing): CurvesFigure {
  if (isRate(y)) return rateFigure(study.points, x, y, drawing);
  if (isLevel(y)) return neededFigure(study.findings, x, y, drawing);
  return efficiencyFigure(study.findings, isLevel(x) ? x : 'ebn0', drawing);
}
