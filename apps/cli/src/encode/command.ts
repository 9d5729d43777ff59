import { Command, Option } from '@commander-js/extra-typings';
import {
  CODING_RATE_FLAG,
  DEFAULT_BANDWIDTH_HZ,
  examples,
  formatFlag,
  hertz,
  integerIn,
  ldroFlag,
  level,
  numberIn,
  oneOf,
  positiveHertz,
  sampleRateFlag,
  syncWord,
} from '@selora/commands';
import {
  envelopeOption,
  exactBandwidthOption,
  overlapOption,
  phaseLawOption,
} from '../shared/options.js';

export const encodeCommand = new Command('encode')
  .description('turn bytes into the IQ samples of LoRa or SE-LoRa frames')
  .addOption(new Option('--text <text>', 'send this, as UTF-8').conflicts(['hex', 'input']))
  .addOption(new Option('--hex <digits>', 'send these bytes').conflicts('input'))
  .option('--input <file>', 'send a file of up to 16 MiB, split into frames; - is standard input')
  .option('--frame-bytes <n>', 'the most bytes in one frame', integerIn(1, 255), 255)
  .option('--sf <sf>', 'spreading factor, 5 to 12', integerIn(5, 12, 'SF'), 7)
  .option('--bandwidth <hz>', 'such as 250k', positiveHertz, DEFAULT_BANDWIDTH_HZ)
  .addOption(exactBandwidthOption())
  .addOption(overlapOption())
  .addOption(phaseLawOption())
  .addOption(envelopeOption())
  .option(...CODING_RATE_FLAG)
  .option('--implicit-header', 'leave the header out')
  .addOption(
    new Option(
      '--low-sf-form <form>',
      'of SF5 and SF6: sx126x or legacy (default: sx126x, or legacy with --implicit-header)',
    ).argParser(oneOf(['legacy', 'sx126x'])),
  )
  .option('--no-crc', 'leave the payload CRC out')
  .option(
    ...ldroFlag('on for symbols over 16 ms, and for SF11 and SF12 at 2.4 GHz'),
    'auto' as const,
  )
  .option('--sync-word <byte>', '0x12 (the default), 0x34 for LoRaWAN, ...', syncWord)
  .option(
    '--preamble <chirps>',
    'up-chirps before the sync word (default: 8, or 12 in the sx126x form)',
    integerIn(6, 65_535),
  )
  .option('--invert-iq', 'conjugate the frame, as LoRaWAN downlinks do')
  .option(...sampleRateFlag('4 times the bandwidth'))
  .option(...formatFlag("the output's"))
  .option('--frequency <hz>', 'the centre frequency to record in SigMF metadata', positiveHertz)
  .option('--offset <hz>', "where the frames lie, from the file's centre (default: 0)", hertz)
  .option(
    '--level <peak>',
    'a part of full scale, such as 0.5 or -6dB (default: 0.9 for integers, 1 for floats)',
    level,
  )
  .option('--gap <symbols>', 'silence between frames', numberIn(0, 1e6), 8)
  .option('--padding <symbols>', 'silence at the start and the end', numberIn(0, 1e6), 0)
  .option('-o, --output <file>', 'a raw, .sigmf-meta or .wav file; - is standard output')
  .option('--print-symbols', "print the data chirps' shifts, a line a frame")
  .addHelpText(
    'after',
    examples(
      'selora encode --text "Hello" --sf 9 --overlap 2 -o hello.sigmf-meta',
      'selora encode --input photo.jpg --sample-rate 2M -o for-hackrf.cs8',
    ),
  );

export type EncodeFlags = ReturnType<typeof encodeCommand.opts>;
