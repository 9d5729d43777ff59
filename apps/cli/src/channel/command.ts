import { Command } from '@commander-js/extra-typings';
import {
  examples,
  formatFlag,
  integerIn,
  numberIn,
  positiveHertz,
  sampleRateFlag,
} from '@selora/commands';
import { STAGE_OPTIONS } from './options.js';

export const channelCommand = new Command('channel')
  .description('add noise, fading, echoes, interference or the faults of a radio to a recording')
  .argument('<file>', 'any recording that decode reads; - is standard input')
  .option('--spec <file>', 'the settings as JSON, such as {"dopplerHz": 40}; flags override it')
  .option('--seed <n>', 'of all that is random', integerIn(0), 1)
  .option(...formatFlag("the input's"))
  .option(...sampleRateFlag('by the file, or else as encode writes'))
  .option('--bandwidth <hz>', 'for the SNR (default: from metadata, or measured)', positiveHertz)
  .option('--chirp-amplitude <a>', 'for the SNR (default: likewise)', numberIn(1e-12, 1e12))
  .option('--rms-amplitude <a>', 'for a back-off (default: measured)', numberIn(1e-12, 1e12))
  .option('--output-format <name>', "the output's samples (default: by its name, or else cf32)")
  .requiredOption('-o, --output <file>', 'a raw, .sigmf-meta or .wav file; - is standard output')
  .addHelpText(
    'after',
    examples(
      'selora channel hello.sigmf-meta --snr -5 --cfo 3.1k -o noisy.sigmf-meta',
      'selora channel hello.sigmf-meta --multipath etu --doppler 40 -o town.sigmf-meta',
    ),
  );

for (const option of STAGE_OPTIONS.values()) {
  channelCommand.addOption(option.helpGroup('Stages, in the order in which they act:'));
}

export type ChannelFlags = ReturnType<typeof channelCommand.opts>;
