import { type Command, InvalidArgumentError, Option } from 'commander';
import { examples, integerIn, positiveHertz } from '../shared/flags.js';

/** The flags that say how to run. All others are keys of the scenario, and are checked with it. */
export interface SimulateFlags {
  readonly output?: string;
  readonly csv?: string;
  readonly plot?: string;
  readonly json?: boolean;
  readonly resume?: boolean;
  readonly threads?: number;
  readonly plugin?: string;
  readonly shard?: { index: number; count: number };
  readonly slurm?: boolean;
  readonly shards?: number;
  readonly partition?: string;
  readonly time?: string;
  readonly sbatch?: string[];
}

const SCENARIO_FLAGS = [
  ['--sf <list>', 'spreading factors, 5 to 12 (default: 7)'],
  ['-k, --overlap <list>', 'K, the chirps that start in one symbol time, 1 to 64 (default: 1)'],
  [
    '--detector <list>',
    'conventional, non-coherent, sic, search, joint-ml (default: search, or conventional for K = 1)',
  ],
  ['--channel <list>', 'awgn, rayleigh, rician (default: awgn)'],
  [
    '--snr <dB>',
    "FROM:STEP:TO or a list; one chirp's power over the noise power in the bandwidth (default: across plain LoRa's waterfall)",
  ],
  ['--target-ser <rate>', 'in place of --snr: find the SNR that reaches this symbol error rate'],
  ['--target-fer <rate>', 'the same for a frame error rate'],
  ['--symbols <count>', 'unknown symbols in a frame (default: 50)'],
  ['--rician-k-db <dB>', 'the Rician factor (default: 6)'],
  ['--phase-law <law>', 'paper or rotated (default: paper)'],
  ['--effort <level>', 'of the search detector: fast, normal or thorough (default: normal)'],
  ['--seed <integer>', 'the counts depend on it alone (default: 1)'],
  ['--min-errors <count>', 'stop a point at this many frame errors; 0 for never (default: 100)'],
  ['--max-frames <count>', 'stop a point at this many frames (default: 10000, or 1000 / target)'],
  ['--label <text>', 'a name for the study, shown in tables and figures'],
];

const LINK_FLAGS = [
  ['--receiver <list>', 'full (impairments and the real receiver) or perfect (a known channel)'],
  ['--payload-bytes <count>', '1 to 255 (default: 16)'],
  ['--coding-rate <rate>', '4/5 to 4/8 (default: 4/5)'],
  ['--ppm <ppm>', 'the crystal error is uniform within this (default: 10)'],
];

const LINK_HERTZ_FLAGS = [
  ['--bandwidth <Hz>', '(default: 125k)'],
  ['--sample-rate <Hz>', '(default: 4 times the bandwidth)'],
  ['--carrier <Hz>', '(default: 868M)'],
];

function parseShard(text: string): SimulateFlags['shard'] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 2/8.');
}

function collectSbatchOption(option: string, earlier: string[] = []): string[] {
  // sbatch would run anything else as the job's script.
  if (option.startsWith('-')) return [...earlier, option];
  throw new InvalidArgumentError('Expected an option with its value, as in --sbatch=--mem=2G.');
}

export function addSimulateCommand(program: Command): void {
  const command = program
    .command('simulate')
    .description('measure error rates by Monte-Carlo simulation')
    .argument('[scenario.json]', 'a scenario file; flags override it');

  command.optionsGroup('Scenario (at most 10000 points):');
  for (const [flags, help] of SCENARIO_FLAGS) command.option(flags, help);
  command.optionsGroup('Whole coded frames, in place of bursts of symbols:');
  for (const [flags, help] of LINK_FLAGS) command.option(flags, help);
  for (const [flags, help] of LINK_HERTZ_FLAGS) command.option(flags, help, positiveHertz);

  command
    .optionsGroup('Running:')
    .option('-o, --output <file>', 'write the result as JSON, with a checkpoint every 2 seconds')
    .option('--resume', 'go on from the output file, also to higher limits')
    .option('--csv <file>', 'write the points as CSV')
    .option('--plot <file>', 'draw the curves, as .svg or .png')
    .option('--json', 'print the result as JSON, not as a table')
    .option('--threads <count>', 'worker threads (default: one a core)', integerIn(1, 256))
    .option('--plugin <module>', 'a JavaScript module that exports `detectors` or `channels`')
    .option('--shard <I/N>', 'run share I of N, from 1; join them with `selora merge`', parseShard)
    .optionsGroup('Slurm:')
    .addOption(
      new Option('--slurm', 'run as a job array, resubmit what fails, and merge').conflicts(
        'shard',
      ),
    )
    .option('--shards <count>', 'tasks in the array (default: 8)', integerIn(1, 1000))
    .option('--partition <name>', 'passed to sbatch')
    .option('--time <limit>', 'passed to sbatch; a task that runs out of time is resumed')
    .option(
      '--sbatch <option>',
      'another option for sbatch, as in --sbatch=--mem=2G; may be repeated',
      collectSbatchOption,
    )
    .addHelpText(
      'after',
      examples(
        'selora simulate --sf 7 --overlap 1,6 --snr -11:1:-7',
        'selora simulate --sf 9 --overlap 14 --channel rician --target-ser 1e-3',
        'selora simulate study.json -o result.json --resume --plot ser.svg',
      ),
    )
    .action(async (path: string | undefined, flags: SimulateFlags) =>
      (await import('../run/simulate.js')).runSimulate(path, flags),
    );
}
