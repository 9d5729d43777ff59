// Simulates the studies of "Real air" in docs/when-to-use.md, draws their figures, and prints the tables.
// Run it as `pnpm real-air`. It keeps its results in real-air/, and goes on from them if they are there.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { printRow } from './print.mjs';
import { CLI_PATH, ROOT } from './workspace.mjs';

const RESULTS = join(ROOT, 'real-air');
const OVERLAPS = [1, 6, 16];
const COMMON =
  `--sf 7 --overlap ${OVERLAPS} --phase-law rotated --payload-bytes 32 ` +
  '--receiver full,perfect --target-fer 0.1 --min-errors 30';

/** Each sweeps one `flag`, which is `key` in a result. */
const STUDIES = [
  { flag: 'doppler', key: 'dopplerHz', values: '0,40,160,320', more: '--channel rician' },
  {
    flag: 'delay-spread',
    key: 'delaySpreadNs',
    values: '500,5000,15000',
    more: '--multipath cost207-ht',
  },
  { flag: 'backoff', key: 'backoffDb', values: '0,3,6,12', more: '--amplifier rapp' },
  { flag: 'phase-error', key: 'gainErrorDeg', values: '0,10,20,30', more: '--channel awgn' },
];

/**
 * @typedef {{ overlap: number, detector: string, snrDb: number | null } & Record<string, unknown>} Target
 * @param {string[]} args
 */
function selora(...args) {
  execFileSync(process.execPath, [CLI_PATH, ...args], { stdio: ['ignore', 2, 2] });
}

/**
 * The SNR that plain LoRa needs, and how much more each K does, for both receivers.
 * @param {Target[]} targets
 * @param {string} key
 * @param {number} value
 */
function rowOf(targets, key, value) {
  const cells = ['full-receiver', 'perfect-receiver'].flatMap((detector) => {
    // A setting that does not bear on a receiver gives it one curve for all values.
    const own = targets.filter(
      (each) => each.detector === detector && (each[key] ?? value) === value,
    );
    const [plain, ...others] = OVERLAPS.map((k) => own.find((each) => each.overlap === k)?.snrDb);
    if (typeof plain !== 'number') return OVERLAPS.map(() => 'floor');
    return [
      plain.toFixed(1),
      ...others.map((snrDb) => (typeof snrDb === 'number' ? (snrDb - plain).toFixed(1) : 'floor')),
    ];
  });
  return [value, ...cells];
}

mkdirSync(RESULTS, { recursive: true });
const asked = process.argv.slice(2);
for (const { flag, key, values, more } of STUDIES) {
  if (asked.length > 0 && !asked.includes(flag)) continue;
  const result = join(RESULTS, `${flag}.json`);
  selora(
    'simulate',
    ...`${COMMON} ${more} --${flag} ${values}`.split(' '),
    '-o',
    result,
    '--resume',
  );
  const figure = join(ROOT, `docs/figures/real-air-${flag}.svg`);
  selora('plot', result, '--x', flag, '-o', figure);
  const { targets } = JSON.parse(readFileSync(result, 'utf8'));
  console.log(`\n${flag}`);
  for (const value of values.split(',')) printRow(...rowOf(targets, key, Number(value)));
}
