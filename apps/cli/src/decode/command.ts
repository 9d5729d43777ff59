import { Command } from '@commander-js/extra-typings';
import { DECODE_FLAGS, examples, integerIn } from '@selora/commands';

export const decodeCommand = new Command('decode')
  .description('find and decode the LoRa and SE-LoRa frames in a recording')
  .argument('<file>', 'SigMF, WAV, .sdriq, NumPy or raw samples; - is standard input')
  .optionsGroup('The recording:')
  .option(...DECODE_FLAGS.format)
  .option(...DECODE_FLAGS.sampleRate)
  .option(...DECODE_FLAGS.frequency)
  .option(...DECODE_FLAGS.startTime)
  .optionsGroup('What to search:')
  .option(...DECODE_FLAGS.sf)
  .option(...DECODE_FLAGS.bandwidth)
  .option(...DECODE_FLAGS.offset)
  .option(...DECODE_FLAGS.scan)
  .option(...DECODE_FLAGS.noScan)
  .option(...DECODE_FLAGS.ldro, 'auto' as const)
  .option(...DECODE_FLAGS.syncWord)
  .option(...DECODE_FLAGS.invertIq)
  .option(...DECODE_FLAGS.noInvertIq)
  .option(...DECODE_FLAGS.noCancel)
  .option(...DECODE_FLAGS.effort)
  .option(
    '--threads <count>',
    'for a scan, or four offsets or more (default: the cores, up to 3 or 4)',
    integerIn(1, 64),
  )
  .optionsGroup('Frames with no header:')
  .option(...DECODE_FLAGS.implicitHeader)
  .option(...DECODE_FLAGS.length)
  .option(...DECODE_FLAGS.codingRate)
  .option(...DECODE_FLAGS.noCrc)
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
