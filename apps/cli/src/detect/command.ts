import { Command, InvalidArgumentError } from '@commander-js/extra-typings';
import type { Complex } from '@selora/dsp';
import { effortOption, formatOption, overlapOption, phaseLawOption } from '../recording/options.js';
import { examples, integerIn, listOf, numberIn, oneOf } from '../shared/flags.js';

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
  .argument('<file>', 'the samples, such as bursts.cf32; - is standard input')
  .requiredOption('--sf <sf>', 'spreading factor', integerIn(2, 12, 'SF'))
  .addOption(overlapOption())
  .addOption(phaseLawOption())
  .option(
    '--detector <name>',
    'conventional, non-coherent, sic, search or joint-ml (default: search when K is above 1)',
    oneOf(['conventional', 'non-coherent', 'sic', 'search', 'joint-ml']),
  )
  .addOption(effortOption())
  .option('--symbols <n>', 'unknown symbols in each burst', integerIn(1, 1e6), 50)
  .option('--known <a,b,..>', 'the symbols that lead each burst (default: none)', parseKnown)
  .option('--gain <re,im>', 'what the channel multiplied a unit chirp by (default: 1,0)', parseGain)
  .addOption(formatOption("the input's"))
  .option('--json', 'print {"symbols": [...]} for each burst')
  .addHelpText(
    'after',
    examples('selora detect bursts.cf32 --sf 7 --overlap 3 --known 10,30 --symbols 50 --json'),
  );

export type DetectFlags = ReturnType<typeof detectCommand.opts>;
