import type { Flag } from './flag.js';
import {
  hertz,
  integerIn,
  integersIn,
  positiveHertz,
  rangesOf,
  syncWord,
  time,
} from './parsers.js';
import {
  CODING_RATE_FLAG,
  EFFORT_FLAG,
  formatFlag,
  ldroFlag,
  sampleRateFlag,
} from './recording-flags.js';

/** The flags of `decode` that say what a recording is, and what to look for in it. */
export const DECODE_FLAGS = {
  format: formatFlag("the input's"),
  sampleRate: sampleRateFlag('by the file or its name, or else as encode writes'),
  frequency: ['--frequency <hz>', 'the centre frequency', positiveHertz],
  startTime: [
    '--start-time <time>',
    'of the first sample, as 2024-01-31T12:00:00Z (default: by the file, or the clock for a stream)',
    time,
  ],
  sf: ['--sf <list>', 'spreading factors (default: 5 to 12)', integersIn(5, 12, 'SF')],
  bandwidth: [
    '--bandwidth <list>',
    '(default: 62.5k to 500k; narrower ones up to 300 kS/s; the 2.4 GHz ones there)',
    rangesOf(positiveHertz, 'Hz'),
  ],
  offset: [
    '--offset <list>',
    "channels, in hertz from the file's centre or on the air; also FROM:STEP:TO (default: 0)",
    rangesOf(hertz, 'Hz'),
  ],
  scan: ['--scan', "find frames at any frequency (default: if a file's centre has no sound frame)"],
  noScan: ['--no-scan', 'only the centre, whatever it gives'],
  ldro: ldroFlag('found for each frame'),
  syncWord: ['--sync-word <byte>', 'only frames with this one, such as 0x34', syncWord],
  invertIq: ['--invert-iq', 'only frames with inverted IQ (default: both kinds)'],
  noInvertIq: ['--no-invert-iq', 'only frames with normal IQ'],
  noCancel: ['--no-cancel', 'do not look under decoded frames for others that collided'],
  effort: EFFORT_FLAG,
  implicitHeader: ['--implicit-header', 'read every frame so'],
  length: [
    '--length <bytes>',
    'of the payload (default: found by the CRC, with the rate)',
    integerIn(1, 255),
  ],
  codingRate: CODING_RATE_FLAG,
  noCrc: ['--no-crc', 'the payload has no CRC'],
} as const satisfies Record<string, Flag>;
