import { InvalidArgumentError, Option } from '@commander-js/extra-typings';
import { examples, oneOf } from '@selora/commands';
import { createFigureCommand, repeated } from '../study/figure-flags.js';

const RATES = ['ser', 'ber', 'fer'] as const;

type Conditions = Record<string, string[]>;

function condition(text: string, earlier: Conditions = {}): Conditions {
  const [, name, values] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Expected NAME=VALUES, such as k=4,6.');
  return { ...earlier, [name.trim()]: values.split(',') };
}

function encoding(text: string): string {
  try {
    return new TextDecoder(text).encoding;
  } catch {
    throw new InvalidArgumentError('Expected a code page, such as windows-1251, gbk or shift_jis.');
  }
}

export const plotCommand = createFigureCommand('plot')
  .description('draw result files and CSV tables in one figure')
  .argument('<results...>', 'result files from simulate or merge, and CSV files from anywhere')
  .option(
    '--axis <name>',
    'the x axis: snr (one chirp; the default), total-snr (all chirps), ebn0, or a setting such as overlap or doppler',
  )
  .addOption(new Option('--x <name>', 'the same as --axis').conflicts('axis'))
  .option(
    '--y <name>',
    'the y axis: ser, ber or fer; after a search for a target, the snr, total-snr or ebn0 that it found, or efficiency',
  )
  .addOption(
    new Option('--rate <name>', 'ser, ber or fer (default: ser, or fer for --receiver results)')
      .argParser(oneOf(RATES))
      .conflicts('y'),
  )
  .option('--where <name=values>', 'draw only these, as in k=4,6 or snr=-8; repeatable', condition)
  .option('--no-theory', "leave out plain LoRa's closed form and Shannon's limit")
  .optionsGroup("Other people's CSV:")
  .option('--columns <x,y...>', 'the x column and the y columns, by heading or by number', (text) =>
    text.split(','),
  )
  .option('--group <column>', 'a column that tells curves apart; repeatable', repeated)
  .option(
    '--encoding <name>',
    'of a file that is not Unicode, such as windows-1251 or gbk',
    encoding,
  )
  .option('--transpose', 'each line is a column, as when MATLAB saves row vectors')
  .addHelpText(
    'after',
    examples(
      'selora plot results.json -o ser.svg',
      'selora plot paper.json rotated.json theirs.csv --x ebn0 --y ber -o laws.pdf',
      'selora plot targets.json --x doppler --size ieee-2col -o motion.tex',
    ),
  );

export type PlotFlags = ReturnType<typeof plotCommand.opts>;
