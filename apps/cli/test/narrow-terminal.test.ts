import { expect, it, onTestFinished, vi } from 'vitest';
import { ProgressBar } from '../src/shared/progress.js';
import { printTable } from '../src/shared/table.js';
import { printFields, printLine } from '../src/shared/terminal.js';

/** What `print` writes to a terminal of that width, or with none to a pipe. */
function capture(name, columns, print) {
  const written = [];
  const stream = { isTTY: columns !== undefined, columns, write: (text) => written.push(text) };
  const spy = vi.spyOn(process, name, 'get').mockReturnValue(stream);
  try {
    print();
  } finally {
    spy.mockRestore();
  }
  return written.join('');
}

const linesAt = (columns, print) => capture('stdout', columns, print).split('\n').slice(0, -1);

const COLUMNS = ['detector', 'SNR', 'SER', 'note'].map((heading, i) => ({
  heading,
  cell: (row) => row[i],
  left: i % 3 === 0,
}));
const ROWS = [
  ['conventional', -12, '1.25e-1', ''],
  ['conventional', -11, '3.50e-2', 'max-frames'],
  ['search', -12, '9.75e-3', ''],
];
const table = () => printTable(COLUMNS, ROWS);

it('a table is one row a line in a pipe, and on a wide terminal', () => {
  expect(linesAt(undefined, table)[2]).toBe('conventional  -11  3.50e-2  max-frames');
  expect(linesAt(38, table)).toEqual(linesAt(undefined, table));
});

it('its leading columns become headings on a narrow one', () => {
  expect(linesAt(30, table)).toEqual([
    'SNR      SER  note',
    'detector conventional',
    '-12  1.25e-1',
    '-11  3.50e-2  max-frames',
    'detector search',
    '-12  9.75e-3',
  ]);
});

it('or its last columns go under their rows', () => {
  expect(linesAt(30, () => printTable(COLUMNS, ROWS.slice(1)))).toEqual([
    'detector      SNR      SER',
    'conventional  -11  3.50e-2',
    '    note: max-frames',
    'search        -12  9.75e-3',
  ]);
});

it('lines break between fields or words, and lose nothing', () => {
  const fields = ['SNR 27.9 dB', 'CFO +3000 Hz', 'ab'.repeat(12)];
  expect(linesAt(undefined, () => printFields(fields))).toEqual([fields.join('  ')]);
  expect(linesAt(21, () => printFields(fields))).toEqual([
    'SNR 27.9 dB',
    '  CFO +3000 Hz',
    `  ${'ab'.repeat(9)}`,
    '  ababab',
  ]);
  expect(linesAt(12, () => printLine('within 1000000 ppm'))).toEqual(['within', '1000000 ppm']);
});

it('the progress bar gives the time left, from where a resumed run began', () => {
  const now = vi.spyOn(performance, 'now');
  onTestFinished(() => now.mockRestore());
  const bar = new ProgressBar();
  const drawAt = (seconds, fraction) => {
    now.mockReturnValue(1000 * seconds);
    return capture('stderr', 80, () => bar.update(fraction, '7 frames'));
  };
  expect(drawAt(5, 0.5)).toMatch(/50% 7 frames/);
  expect(drawAt(65, 0.6)).toMatch(/60% 4 min left, 7 frames/);
});
