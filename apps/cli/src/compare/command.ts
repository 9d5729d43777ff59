import { examples } from '@selora/commands';
import { threadsOption } from '../shared/options.js';
import { createFigureCommand } from '../study/figure-flags.js';

export const compareCommand = createFigureCommand('compare')
  .description('draw bit/s/Hz against Eb/N0 for SE-LoRa, its rivals and plain LoRa')
  .option('--sf <list>', 'of SE-LoRa and the rivals; plain LoRa has SF5 to SF12 (default: 7)')
  .option('-k, --overlap <list>', 'K, of SE-LoRa and LCSS (default: 2,4,6,8,12)')
  .option('--channel <name>', 'awgn, rayleigh, rician or nakagami (default: awgn)')
  .option('--target-ber <rate>', 'the bit error rate whose Eb/N0 is found (default: 1e-3)')
  .option('--estimator <name>', 'plain, or weighted, which is faster in fading (default: plain)')
  .option('--precision <share>', 'of each point, such as 10% (default: none, or 10% if weighted)')
  .option('--min-errors <count>', 'stop a point at this many frame errors (default: 100)')
  .option('--max-frames <count>', 'stop a point at this many frames (default: 1000 / target)')
  .option('--seed <integer>', 'the counts depend on it alone (default: 1)')
  .addOption(threadsOption())
  .option('--result <file>', 'write the result, which `plot --y efficiency` draws again')
  .option('--csv <file>', 'write the points as CSV')
  .option('--json', 'print the result as JSON, not as a table')
  .addHelpText(
    'after',
    examples('selora compare -o rivals.pdf', 'selora compare --sf 9 -k 4,8,14 -o rivals.svg'),
  );

export type CompareFlags = ReturnType<typeof compareCommand.opts>;
