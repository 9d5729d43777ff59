import { Command, Option } from '@commander-js/extra-typings';
import { examples, integerIn, numberIn } from '@selora/commands';
import { threadsOption } from '../shared/options.js';

export const reproduceCommand = new Command('reproduce')
  .description("regenerate the paper's table and figures, as SVG, CSV and a Markdown report")
  .option('-o, --output <folder>', 'where to write them', 'reproduction')
  .addOption(
    new Option('--quick', 'a few minutes on two cores (the default)').conflicts(['full', 'budget']),
  )
  .addOption(
    new Option('--full', 'eight times the frames, for narrow intervals').conflicts('budget'),
  )
  .option(
    '--budget <multiple>',
    'any multiple of the frames of --full, 0.0001 to 100',
    numberIn(1e-4, 100),
  )
  .option(
    '--seed <integer>',
    'the counts depend on it and the budget alone (default: 1)',
    integerIn(0),
  )
  .option('--resume', "go on from the folder's checkpoint.json, also to a higher budget")
  .addOption(threadsOption())
  .option('--json', 'print rows, curves and counts as JSON, not the table')
  .addHelpText('after', examples('selora reproduce', 'selora reproduce --full -o paper --resume'));

export type ReproduceFlags = ReturnType<typeof reproduceCommand.opts>;
