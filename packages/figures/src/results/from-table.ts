import { findName, quote } from '@selora/dsp/spelling';
import { CURVE_KEYS, PARAMETER_PREFIX, RATES, SE_LORA, SETTINGS } from '@selora/sim';
import { isRate } from '../quantities.js';
import { isMissing } from '../table/cells.js';
import { findColumn } from '../table/columns.js';
import { type Column, numbersOf, type Table } from '../table/table.js';
import { appliesTo, spellValue } from './names.js';
import {
  type Entry,
  type Finding,
  foundSnrDb,
  type RatePoint,
  type Study,
  throughputFrom,
} from './study.js';

const CURVE_COLUMNS: readonly string[] = CURVE_KEYS;
/** Settings that are names, even where they look like numbers. */
const NAMED_SETTINGS = ['phaseLaw', 'detector', 'channel', 'codingRate', 'scheme'];

/** Whether Selora wrote this table, whatever a spreadsheet has done to it since. */
export function isResultTable(table: Table): boolean {
  const has = (name: string): boolean => findColumn(table, name) !== undefined;
  return [...CURVE_COLUMNS, 'snrDb'].every(has) && RATES.some(has);
}

export function studyOfTable(table: Table, source: string): Study {
  const read = new Map<string, number[] | undefined>();
  const numberAt = (name: string, row: number): number | undefined => {
    if (!read.has(name)) {
      const column = findColumn(table, name);
      read.set(name, column && numbersOf(table, column));
    }
    const value = read.get(name)?.[row];
    return Number.isNaN(value) ? undefined : value;
  };
  const [labels, bounds, outcomes, targetRates] = [
    'label',
    'bound',
    'targetOutcome',
    'targetRate',
  ].map((name) => findColumn(table, name));
  const parameters = table.columns.filter(({ name }) => name.startsWith(PARAMETER_PREFIX));
  const settingColumns = [...SETTINGS, ...parameters.map(({ name }) => ({ key: name }))].flatMap(
    (setting) => {
      const column = findColumn(table, setting.key);
      return column === undefined ? [] : { bearsOn: undefined, ...setting, column };
    },
  );

  const entryAt = (row: number): Entry => {
    const settings: Record<string, number | string> = { scheme: SE_LORA };
    for (const { key, column, bearsOn } of settingColumns) {
      if (bearsOn?.(settings) === false) continue;
      const isNumber =
        !NAMED_SETTINGS.includes(key) && (column.isNumeric || CURVE_COLUMNS.includes(key));
      const value = isNumber ? numberAt(key, row) : spellValue(key, textAt(column, row));
      if (value !== undefined && value !== '') settings[key] = value;
      else if (CURVE_COLUMNS.includes(key)) throw lacking(key, row);
    }
    // The first release wrote only the counts.
    const [symbols, frames] = ['symbols', 'frames'].map((name) => numberAt(name, row));
    if (symbols && frames && appliesTo(settings, 'frameSymbols'))
      settings.frameSymbols ??= symbols / frames;
    const [bitsPerChip, meanPower] = ['bitsPerChip', 'meanPower'].map((name) =>
      numberAt(name, row),
    );
    try {
      const throughput = throughputFrom({ bitsPerChip, meanPower }, settings);
      return {
        source,
        label: textAt(labels, row),
        settings,
        throughput,
        isBound: textAt(bounds, row) !== '',
      };
    } catch (error) {
      throw new RangeError(`line ${table.lines[row]}: ${(error as Error).message}`);
    }
  };
  const lacking = (name: string, row: number): RangeError =>
    new RangeError(`line ${table.lines[row]} has no value in column ${quote(name)}`);

  const points: RatePoint[] = [];
  const findings = new Map<string, Finding>();
  for (const row of table.lines.keys()) {
    const entry = entryAt(row);
    // The tables of `reproduce` hold the closed form, which is drawn afresh.
    if (entry.settings.detector === 'theory') continue;
    const snrDb = numberAt('snrDb', row);
    if (snrDb === undefined || !Number.isFinite(snrDb)) throw lacking('snrDb', row);
    const rates: RatePoint['rates'] = {};
    for (const rate of RATES) {
      const [value, low, high] = ['', 'Low', 'High'].map((end) => numberAt(rate + end, row));
      if ([value, low, high].some((each = 0) => each < 0 || each > 1)) {
        throw new RangeError(
          `line ${table.lines[row]}: ${rate} and its limits must be from 0 to 1`,
        );
      }
      if (value !== undefined) rates[rate] = { value, low, high };
    }
    points.push({ ...entry, snrDb, ebn0Db: numberAt('ebn0Db', row), rates });

    const rate = findName(textAt(targetRates, row), RATES);
    const target = numberAt('target', row);
    if (!isRate(rate) || target === undefined) continue;
    const levels = ['', 'Low', 'High'].map((end) => numberAt(`targetSnrDb${end}`, row));
    const found = { ...entry, rate, target, snrDb: foundSnrDb(textAt(outcomes, row), ...levels) };
    findings.set(JSON.stringify([entry.label, entry.settings, rate, target]), found);
  }
  return { points, findings: [...findings.values()] };
}

/** Without the apostrophe that kept a spreadsheet from taking it for a formula or a number. */
function textAt(column: Column | undefined, row: number): string {
  const cell = column?.cells[row] ?? '';
  if (cell.startsWith('#') && isMissing(cell)) return '';
  return cell.replace(/^'(?=\s*([=+\-@＝＋－＠\d.]|true$|false$))/i, '');
}
