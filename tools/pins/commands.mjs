// What scripts rely on in the command: flags, exit codes, JSON keys, CSV columns, and that files
// written by a release open in later ones.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * @typedef {object} Run
 * @property {string} line The arguments, with spaces between.
 * @property {'json' | 'exact'} [stdout] Whether its keys are pinned, or all of it.
 * @property {string[]} [files] The .csv and JSON files whose columns and keys are pinned.
 * @property {boolean} [isSlow] Left to `check:pins`, where it has only the stored files to read.
 *
 * @typedef {object} Outcome
 * @property {number | null} exitCode
 * @property {string} [text]
 * @property {Record<string, string[]>} keys For each JSON output, each path with its type.
 * @property {Record<string, string[]>} columns For each CSV file, its heading.
 */

const STUDY = 'simulate -k 2 --detector sic --snr -11,-9 --max-frames 20 --threads 1';

/**
 * They run in order in one folder, so a run may read what an earlier one wrote.
 * @type {Run[]}
 */
const RUNS = [
  {
    line: `${STUDY} --label a --json -o r.json --csv r.csv`,
    stdout: 'json',
    files: ['r.json', 'r.csv'],
  },
  { line: `${STUDY} --label a --max-frames 10 -o r.json` },
  { line: `${STUDY} --shard 1/2 -o s.json`, files: ['s.json'], isSlow: true },
  {
    line: 'simulate --target-fer 0.3 --min-errors 5 --receiver perfect --threads 1 --json',
    stdout: 'json',
    isSlow: true,
  },
  { line: 'merge old-1.json old-2.json --json --csv m.csv', stdout: 'json', files: ['m.csv'] },
  { line: 'merge old-1.json', isSlow: true },
  { line: `${STUDY} --shard 2/2 --max-frames 30 -o old-2.json --resume`, isSlow: true },
  { line: 'plan --sf 7 -k 16 --json', stdout: 'json' },
  { line: 'encode --text Hello --sf 8 -k 3 --coding-rate 4/7 --print-symbols', stdout: 'exact' },
  { line: 'encode --text Hello -k 2 --frequency 868.1M -o e.sigmf-meta', files: ['e.sigmf-meta'] },
  { line: 'channel e.sigmf-meta --snr 5 -o c.sigmf-meta', files: ['c.sigmf-meta'] },
  {
    line: 'decode c.sigmf-meta --sf 7 --bandwidth 125k --json --annotate a.sigmf-meta',
    stdout: 'json',
    files: ['a.sigmf-meta'],
  },
  { line: 'decode c.sigmf-meta --sf 9 --bandwidth 125k --json', stdout: 'exact' },
  { line: 'detect tones.cf32 --sf 7 --symbols 4 --json', stdout: 'json' },
  { line: 'detect tones.cf32 --sf 7 --symbols 4', stdout: 'exact' },
  { line: 'decode missing.cf32' },
  { line: 'simulate --sf 13', isSlow: true },
  { line: 'plot r.json --unknown-flag', isSlow: true },
  {
    line: 'reproduce --budget 0.0001 --json -o paper',
    stdout: 'json',
    files: ['paper'],
    isSlow: true,
  },
];

/**
 * @param {string} workspace
 * @param {string} line
 * @param {string} [cwd]
 */
function selora(workspace, line, cwd) {
  const main = join(workspace, 'apps/cli/dist/main.js');
  const args = [main, ...line.split(' ')];
  return spawnSync(process.execPath, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
}

/**
 * Each spelling of each flag in a command's help, with `=` after those that need a value.
 * @param {string} workspace
 * @param {string} command
 */
export function listFlags(workspace, command) {
  const help = selora(workspace, `${command} --help`).stdout;
  return [...help.matchAll(/^ {2}(-[\w-]+(?:, -[\w-]+)*)( <)?/gm)].flatMap(([, names, value]) =>
    names.split(', ').map((name) => (value ? `${name}=` : name)),
  );
}

/** @param {string} workspace */
export function recordFlags(workspace) {
  const help = selora(workspace, '--help').stdout;
  const commands = [...help.matchAll(/^ {2}(\w+) \[options\]/gm)].map(([, command]) => command);
  return commands.map((command) => ({ command, flags: listFlags(workspace, command) }));
}

/**
 * Such as `.points[].ser: number`. A null says that the key is there, and nothing of its type.
 * @param {unknown} value
 * @returns {string[]}
 */
function listKeys(value, path = '') {
  if (value === null) return [path];
  if (typeof value !== 'object') return [path, `${path}: ${typeof value}`];
  const entries = Object.entries(value);
  const step = (/** @type {string} */ key) => (Array.isArray(value) ? '[]' : `.${key}`);
  return [path, ...entries.flatMap(([key, item]) => listKeys(item, path + step(key)))];
}

/**
 * @param {string} workspace
 * @param {Run} run
 * @param {string} folder
 * @returns {Outcome & { stderr: string }}
 */
export function observe(workspace, { line, stdout: pinned, files = [] }, folder) {
  const { status, stdout, stderr } = selora(workspace, line, folder);
  /** @type {Outcome} */
  const outcome = { exitCode: status, keys: {}, columns: {} };
  if (pinned === 'exact') outcome.text = stdout;
  if (status !== 0) return { ...outcome, stderr };
  /** @param {unknown[]} values */
  const keysOf = (values) => [...new Set(values.flatMap((value) => listKeys(value)))];
  if (pinned === 'json') {
    const documents = /^\{.*\}\n/.test(stdout) ? stdout.trim().split('\n') : [stdout];
    outcome.keys.stdout = keysOf(documents.map((text) => JSON.parse(text)));
  }
  const inFolder = (/** @type {string} */ name) =>
    readdirSync(join(folder, name)).flatMap((file) =>
      /\.csv$/.test(file) ? `${name}/${file}` : [],
    );
  for (const file of files.flatMap((name) => (name.includes('.') ? name : inFolder(name)))) {
    const text = readFileSync(join(folder, file), 'utf8');
    if (file.endsWith('.csv')) outcome.columns[file] = text.split('\r\n')[0].trim().split(',');
    else outcome.keys[file] = keysOf([JSON.parse(text)]);
  }
  return { ...outcome, stderr };
}

/**
 * A folder with the inputs of the runs: a release's own files, and chirps made from the formula.
 * @param {{ file: string, text: string }[]} stored
 */
export function createRunFolder(stored) {
  const folder = mkdtempSync(join(tmpdir(), 'selora-pins-'));
  for (const { file, text } of stored) writeFileSync(join(folder, file), text);
  const chips = 128;
  const values = [5, 0, 127, 64, 1, 2, 3, 99].flatMap((symbol) =>
    Array.from({ length: chips }, (_, n) => {
      const angle = 2 * Math.PI * ((n * n) / (2 * chips) + (symbol / chips - 0.5) * n);
      return [Math.cos(angle), Math.sin(angle)];
    }).flat(),
  );
  writeFileSync(join(folder, 'tones.cf32'), Float32Array.from(values));
  return folder;
}

/** @param {string} workspace */
export function recordStoredFiles(workspace) {
  return [1, 2].map((index) => {
    const { stdout } = selora(workspace, `${STUDY} --shard ${index}/2 --json`);
    return { file: `old-${index}.json`, text: JSON.stringify(JSON.parse(stdout)) };
  });
}

/** @param {string} workspace */
export function recordRuns(workspace) {
  const folder = createRunFolder(recordStoredFiles(workspace));
  try {
    return RUNS.map((run) => {
      const { stderr: _, ...outcome } = observe(workspace, run, folder);
      return { run, outcome };
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * What a script would miss in `today`. Keys may be added, and columns after the old ones.
 * @param {Outcome} pinned
 * @param {Outcome & { stderr: string }} today
 * @returns {string[]}
 */
export function compareOutcomes(pinned, today) {
  if (today.exitCode !== pinned.exitCode) {
    return [`exit code ${today.exitCode}, not ${pinned.exitCode}: ${today.stderr}`];
  }
  const faults = today.text === pinned.text ? [] : [`printed ${today.text}, not ${pinned.text}`];
  for (const [name, keys] of Object.entries(pinned.keys)) {
    const lost = keys.filter((key) => !today.keys[name]?.includes(key));
    faults.push(...lost.map((key) => `${name} lacks ${key}`));
  }
  for (const [name, columns] of Object.entries(pinned.columns)) {
    const first = today.columns[name]?.slice(0, columns.length).join();
    if (first !== columns.join()) faults.push(`${name} starts with ${first}, not ${columns}`);
  }
  return faults;
}
