import { Command, InvalidArgumentError, Option } from '@commander-js/extra-typings';
import { EFFORT_FLAG, examples, formatFlag, integerIn, listOf, numberIn } from '@selora/commands';
import type { Complex } from '@selora/dsp';
import { overlapOption, phaseLawOption } from '../shared/options.js';

function parseGain(text: string): Complex {
  const [re, im = 0, ...more] = listOf(numberIn())(text);
  if (more.length > 0 || (re === 0 && im === 0)) {
    throw new InvalidArgumentError('Expected RE,IM, not both 0, such as 0.6,-0.8.');
  }
  return { re, im };
}

function parseKnown(text: string): number[] {
  return text.trim() === '' ? [] : listOf(integerIn(0))(text);
}

export const detectCommand = new Command('detect')
  .summary('run a detector on synchronised bursts made elsewhere')
  .description(
    'Run a detector on bursts made elsewhere. They lie back to back at one sample a chip, each ' +
      '(known + symbols - 1) * floor(2^SF / K) + 2^SF long, and led by the same known symbols.',
  )
  .argument('<file>', 'the samples, such as bursts.npy or bursts.cf32; - is standard input')
  .requiredOption('--sf <sf>', 'spreading factor', integerIn(2, 12, 'SF'))
  .addOption(overlapOption())
  .addOption(phaseLawOption())
  .option(
    '--detector <name>',
    "conventional, non-coherent, sic, search, joint-ml or a plugin's (default: search when K is above 1)",
  )
  .option('--plugin <module>', 'a JavaScript module that exports `detectors`')
  .option(...EFFORT_FLAG)
  .option('--symbols <n>', 'unknown symbols in each burst', integerIn(1, 1e6), 50)
  .option('--known <a,b,..>', 'the symbols that lead each burst (default: none)', parseKnown)
  .option('--gain <re,im>', 'what the channel multiplied a unit chirp by (default: 1,0)', parseGain)
  .addOption(
    new Option('--gains <file>', 'a gain for each burst, as .npy or .cf32').conflicts('gain'),
  )
  .option(
    '--noise-power <power>',
    'the mean |noise|² of a sample (default: estimated)',
    numberIn(0),
  )
  .option(...formatFlag("the input's"))
  .option('--json', 'print {"symbols": [...]} for each burst')
  .option('--soft', "print that JSON with each symbol's likeliest alternatives")
  .addHelpText(
    'after',
    examples(
      'selora detect bursts.cf32 --sf 7 --overlap 3 --known 10,30 --symbols 50 --json',
      'selora detect bursts.npy --sf 7 --overlap 4 --gains gains.npy --soft',
    ),
  );

export type DetectFlags = ReturnType<typeof detectCommand.opts>;
