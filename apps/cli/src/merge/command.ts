import { Command } from '@commander-js/extra-typings';
import { examples } from '@selora/commands';

export const mergeCommand = new Command('merge')
  .description('add up the shards of a simulation, join results, or show and export one')
  .argument(
    '<results.json...>',
    'every shard of one run, in any order; or whole results with one seed',
  )
  .option('-o, --output <file>', 'write the result as JSON')
  .option('--csv <file>', 'write the points as CSV')
  .option('--plot <file>', 'draw the curves, as .svg, .png, .pdf or .tex')
  .option('--json', 'print the result as JSON, not as a table')
  .addHelpText(
    'after',
    examples(
      'selora merge shard-1.json shard-2.json shard-3.json -o result.json',
      'selora merge low-snr.json high-snr.json -o all.json',
      'selora merge result.json --csv result.csv',
    ),
  );

export type MergeFlags = ReturnType<typeof mergeCommand.opts>;
