import { Command } from '@commander-js/extra-typings';
import { formatOption, sampleRateOption } from '../recording/options.js';
import { examples, hertz, integerIn, numberIn, oneOf, positiveHertz } from '../shared/flags.js';

export const channelCommand = new Command('channel')
  .description('add noise, fading, a carrier offset, a clock error or a delay to a recording')
  .argument('<file>', 'any recording that decode reads; - is standard input')
  .option(
    '--snr <db>',
    "one chirp's power over the noise power inside the LoRa bandwidth (default: no noise)",
    numberIn(-100, 200, 'dB'),
  )
  .option(
    '--channel <name>',
    'awgn, rayleigh or rician; one gain is drawn for the whole file',
    oneOf(['awgn', 'rayleigh', 'rician']),
    'awgn',
  )
  .option('--rician-k-db <db>', 'the Rician factor', numberIn(-100, 100, 'dB'), 6)
  .option('--cfo <hz>', 'carrier offset', hertz, 0)
  .option(
    '--clock-ppm <ppm>',
    'how fast the sender runs; no carrier offset',
    numberIn(-1e4, 1e4, 'ppm'),
    0,
  )
  .option('--delay <samples>', 'whole or fractional', numberIn(0, 1e7), 0)
  .option('--clip <level>', 'limit I and Q, where full scale is 1', numberIn(1e-9))
  .option('--seed <n>', 'of the noise and the fading', integerIn(0), 1)
  .addOption(formatOption("the input's"))
  .addOption(sampleRateOption('by the file, or else as encode writes'))
  .option('--bandwidth <hz>', 'for the SNR (default: from metadata, or measured)', positiveHertz)
  .option('--chirp-amplitude <a>', 'for the SNR (default: likewise)', numberIn(1e-12, 1e12))
  .option('--output-format <name>', "the output's samples (default: by its name, or else cf32)")
  .requiredOption('-o, --output <file>', 'a raw, .sigmf-meta or .wav file; - is standard output')
  .addHelpText(
    'after',
    examples('selora channel hello.sigmf-meta --snr -5 --cfo 3.1k -o noisy.sigmf-meta'),
  );

export type ChannelFlags = ReturnType<typeof channelCommand.opts>;
