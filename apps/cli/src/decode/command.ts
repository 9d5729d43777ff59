import { Command } from '@commander-js/extra-typings';
import {
  codingRateOption,
  effortOption,
  formatOption,
  ldroOption,
  sampleRateOption,
} from '../recording/options.js';
import {
  examples,
  hertz,
  integerIn,
  integersIn,
  positiveHertz,
  rangesOf,
  syncWord,
  time,
} from '../shared/flags.js';

export const decodeCommand = new Command('decode')
  .description('find and decode the LoRa and SE-LoRa frames in a recording')
  .argument('<file>', 'SigMF, WAV, .sdriq, NumPy or raw samples; - is standard input')
  .optionsGroup('The recording:')
  .addOption(formatOption("the input's"))
  .addOption(sampleRateOption('by the file or its name, or else as encode writes'))
  .option('--frequency <hz>', 'the centre frequency', positiveHertz)
  .option(
    '--start-time <time>',
    'of the first sample, as 2024-01-31T12:00:00Z (default: by the file, or the clock for a stream)',
    time,
  )
  .optionsGroup('What to search:')
  .option('--sf <list>', 'spreading factors (default: 5 to 12)', integersIn(5, 12, 'SF'))
  .option(
    '--bandwidth <list>',
    '(default: 62.5k to 500k; narrower ones up to 300 kS/s; the 2.4 GHz ones there)',
    rangesOf(positiveHertz, 'Hz'),
  )
  .option(
    '--offset <list>',
    "channels, in hertz from the file's centre or on the air; also FROM:STEP:TO (default: 0)",
    rangesOf(hertz, 'Hz'),
  )
  .option('--scan', "find frames at any frequency (default: if a file's centre has no sound frame)")
  .option('--no-scan', 'only the centre, whatever it gives')
  .addOption(ldroOption('found for each frame'))
  .option('--sync-word <byte>', 'only frames with this one, such as 0x34', syncWord)
  .option('--invert-iq', 'only frames with inverted IQ (default: both kinds)')
  .option('--no-invert-iq', 'only frames with normal IQ')
  .option('--no-cancel', 'do not look under decoded frames for others that collided')
  .addOption(effortOption())
  .option(
    '--threads <count>',
    'for a scan, or four offsets or more (default: the cores, up to 4)',
    integerIn(1, 64),
  )
  .optionsGroup('Frames with no header:')
  .option('--implicit-header', 'read every frame so')
  .option(
    '--length <bytes>',
    'of the payload (default: found by the CRC, with the rate)',
    integerIn(1, 255),
  )
  .addOption(codingRateOption())
  .option('--no-crc', 'the payload has no CRC')
  .optionsGroup('Output:')
  .option('--json', 'print a line of JSON for each frame')
  .option('--payload-out <file>', 'write the payloads of the sound frames, joined')
  .option('--pcap <file>', 'write the sound frames as LoRaTap, for Wireshark')
  .option(
    '--annotate <file>',
    'write the recording with the frames marked, as .sigmf-meta or .sigmf',
  )
  .option('--spectrogram <file>', 'draw the recording with the frames marked, as .png or .svg')
  .addHelpText(
    'after',
    examples(
      'selora decode capture.sigmf-meta',
      'selora decode wide.sigmf-meta --scan --bandwidth 250k',
      'rtl_sdr -f 868.3M -s 1024000 - | selora decode - --format cu8 --sample-rate 1024k --offset -200k',
    ),
  );

export type DecodeFlags = ReturnType<typeof decodeCommand.opts>;
