import { Command } from '@commander-js/extra-typings';
import { examples, oneOf } from '../shared/flags.js';

const AXES = ['snr', 'total-snr', 'ebn0'] as const;
const RATES = ['ser', 'ber', 'fer'] as const;

export const plotCommand = new Command('plot')
  .description('draw the error curves of one or more result files')
  .argument('<results...>', 'result files from simulate or merge, drawn in one figure')
  .requiredOption('-o, --output <file>', 'the figure, .svg or .png')
  .option(
    '--axis <name>',
    'snr (one chirp; the default), total-snr (all chirps) or ebn0',
    oneOf(AXES),
  )
  .option(
    '--rate <name>',
    'ser, ber or fer (default: ser, or fer for --receiver results)',
    oneOf(RATES),
  )
  .option('--no-theory', "leave out plain LoRa's closed form")
  .option('--title <text>', 'the title (default: the settings that all curves share)')
  .addHelpText(
    'after',
    examples(
      'selora plot results.json -o ser.svg',
      'selora plot paper.json rotated.json --axis ebn0 -o laws.png',
    ),
  );

export type PlotFlags = ReturnType<typeof plotCommand.opts>;
