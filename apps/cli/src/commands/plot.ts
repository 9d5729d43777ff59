import type { Command } from 'commander';
import { examples, oneOf } from '../shared/flags.js';

const AXES = ['snr', 'total-snr', 'ebn0'] as const;
const RATES = ['ser', 'ber', 'fer'] as const;

/** How results are drawn. */
export interface FigureFlags {
  readonly axis?: (typeof AXES)[number];
  readonly rate?: (typeof RATES)[number];
  readonly theory?: boolean;
  readonly title?: string;
}

export function addPlotCommand(program: Command): void {
  program
    .command('plot')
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
    )
    .action(async (paths: string[], flags: FigureFlags & { output: string }) =>
      (await import('../run/plot.js')).runPlot(paths, flags),
    );
}
