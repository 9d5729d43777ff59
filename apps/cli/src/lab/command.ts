import { Command } from '@commander-js/extra-typings';
import { examples, integerIn } from '@selora/commands';

/** After the band, 868 MHz. */
const DEFAULT_PORT = 8868;

export const labCommand = new Command('lab')
  .description('serve the lab, to explore, decode and simulate in a browser on this machine')
  .option(
    '--port <number>',
    'on 127.0.0.1; 0 takes any that is free',
    integerIn(0, 65_535),
    DEFAULT_PORT,
  )
  .addHelpText('after', examples('selora lab', 'selora lab --port 9000'));

export type LabFlags = ReturnType<typeof labCommand.opts>;
