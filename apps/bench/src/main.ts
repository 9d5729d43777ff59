import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { type Build, earlierBuild } from './builds.js';
import { compare, compareBuilds, type Row } from './comparison.js';
import { NUMPY_SCRIPT } from './probes.js';
import { SUITES } from './suites.js';
import { TABLE_HEAD, tableRow } from './table.js';

interface Flags {
  readonly against?: string;
  readonly baseline?: string;
  readonly python: string;
  readonly only?: string[];
  readonly repeats: string;
  readonly output: string;
}

const command: Command = new Command('pnpm bench')
  .description('Measures speed as ratios against baselines in the same run, and peak memory.')
  .option('--against <commit>', 'also measure the same work on an earlier commit')
  .option('--baseline <path>', 'another NumPy simulator than apps/bench/baseline.py')
  .option('--python <path>', 'a Python with NumPy', 'python3')
  .addOption(new Option('--only <suites...>', 'run just these').choices(Object.keys(SUITES)))
  .addOption(
    new Option('--repeats <count>', 'the median of this many')
      .choices(['1', '3', '5', '7', '9'])
      .default('5'),
  )
  .option('-o, --output <file>', 'where the JSON goes', 'bench.json')
  .parse();
const flags = command.opts<Flags>();

function buildOf(revision: string): Build {
  try {
    return earlierBuild(revision, (commit) => console.error(`Building ${commit} in .bench/`));
  } catch (error) {
    command.error(`error: ${error instanceof Error ? error.message : error}`, { exitCode: 2 });
  }
}

const earlier = flags.against === undefined ? undefined : buildOf(flags.against);
const { python, baseline = NUMPY_SCRIPT } = flags;

const machine = { cpu: cpus()[0]?.model, cores: availableParallelism(), node: process.version };
const repeats = Number(flags.repeats);
console.log(`${machine.cpu}, ${machine.cores} cores, Node ${machine.node}; median of ${repeats}\n`);
console.log(TABLE_HEAD);

const rows: Row[] = [];
function report(row: Row): void {
  rows.push(row);
  console.log(tableRow(row));
}

for (const name of flags.only ?? Object.keys(SUITES)) {
  const folder = mkdtempSync(join(tmpdir(), 'selora-bench-'));
  try {
    const comparisons = SUITES[name]({ folder, python, baseline, earlier });
    for (const [index, comparison] of comparisons.entries()) {
      report(compare(comparison, repeats));
      const isLastOfItsWork = comparisons[index + 1]?.work !== comparison.work;
      const needsNoMore = comparison.against === earlier?.name;
      if (earlier && isLastOfItsWork && !needsNoMore)
        report(compareBuilds(comparison, earlier, repeats));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
writeFileSync(flags.output, `${JSON.stringify({ machine, repeats, rows }, null, 2)}\n`);
