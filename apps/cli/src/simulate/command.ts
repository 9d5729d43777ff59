import { Command, InvalidArgumentError, Option } from '@commander-js/extra-typings';
import { examples, integerIn } from '@selora/commands';
import type { Shard } from '@selora/sim';
import { threadsOption } from '../shared/options.js';
import { withScenarioFlags } from './scenario-options.js';

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 2/8.');
}

function collectSbatchOption(option: string, earlier: string[] = []): string[] {
  // sbatch would run anything else as the job's script.
  if (option.startsWith('-')) return [...earlier, option];
  throw new InvalidArgumentError('Expected an option with its value, as in --sbatch=--mem=2G.');
}

export const simulateCommand = withScenarioFlags(new Command('simulate'))
  .description('measure error rates by Monte-Carlo simulation')
  .argument('[scenario.json]', 'a scenario file; flags override it')
  .optionsGroup('Running:')
  .option('-o, --output <file>', 'write the result as JSON, with a checkpoint every 2 seconds')
  .option(
    '--resume',
    'go on from the output file, also to higher limits or more SNRs, K or detectors',
  )
  .option('--csv <file>', 'write the points as CSV')
  .option('--plot <file>', 'draw the curves, as .svg, .png, .pdf or .tex')
  .option('--json', 'print the result as JSON, not as a table')
  .addOption(threadsOption())
  .option(
    '--plugin <module>',
    'a JavaScript module that exports `detectors`, `channels` or `schemes`',
  )
  .option('--shard <I/N>', 'run share I of N, from 1; join them with `selora merge`', parseShard)
  .optionsGroup('Slurm:')
  .addOption(
    new Option('--slurm', 'run as a job array, resubmit what fails, and merge').conflicts('shard'),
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
      'selora simulate -k 6 --channel rayleigh --snr 5:5:25 --estimator weighted --precision 10%',
      'selora simulate study.json -o result.json --resume --plot ser.svg',
    ),
  );

export type SimulateFlags = ReturnType<typeof simulateCommand.opts>;
