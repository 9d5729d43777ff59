import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { compare, type Row } from './comparison.js';
import { SUITES } from './suites.js';
import { TABLE_HEAD, tableRow } from './table.js';

interface Flags {
  readonly baseline?: string;
  readonly python: string;
  readonly only?: string[];
  readonly repeats: string;
  readonly output: string;
}

const flags = new Command('pnpm bench')
  .description('Measures speed as ratios against baselines in the same run, and peak memory.')
  .option('--baseline <path>', 'baseline.py, the NumPy simulator of Algorithm 1')
  .option('--python <path>', 'a Python with NumPy', 'python3')
  .addOption(new Option('--only <suites...>', 'run just these').choices(Object.keys(SUITES)))
  .addOption(
    new Option('--repeats <count>', 'the median of this many')
      .choices(['1', '3', '5', '7', '9'])
      .default('5'),
  )
  .option('-o, --output <file>', 'where the JSON goes', 'bench.json')
  .parse()
  .opts<Flags>();

const machine = { cpu: cpus()[0]?.model, cores: availableParallelism(), node: process.version };
const repeats = Number(flags.repeats);
console.log(`${machine.cpu}, ${machine.cores} cores, Node ${machine.node}; median of ${repeats}\n`);
console.log(TABLE_HEAD);

const rows: Row[] = [];
for (const name of flags.only ?? Object.keys(SUITES)) {
  const folder = mkdtempSync(join(tmpdir(), 'selora-bench-'));
  try {
    for (const comparison of SUITES[name]({ ...flags, folder })) {
      const row = compare(comparison, repeats);
      rows.push(row);
      console.log(tableRow(row));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
writeFileSync(flags.output, `${JSON.stringify({ machine, repeats, rows }, null, 2)}\n`);
