import { CHANNEL_SETTINGS } from '@selora/channel/settings';
import type { Flag, FlagGroup } from './flag.js';
import { positiveHertz } from './parsers.js';

const SCENARIO_FLAGS: Flag[] = [
  [
    '--scheme <list>',
    'se-lora, or its rivals ssk, ics, psk, iq-css, tdm-css, fscss-im, lcss (default: se-lora)',
  ],
  ['--sf <list>', 'spreading factors, 5 to 12 (default: 7)'],
  ['-k, --overlap <list>', 'K, the chirps that start in one symbol time, 1 to 64 (default: 1)'],
  [
    '--detector <list>',
    'conventional, non-coherent, sic, search, joint-ml, genie-sic (a bound: told what was sent) (default: search, or conventional for K = 1 and rivals)',
  ],
  ['--phases <list>', 'of psk: 2, 4, 8, 16, 32 or 64 (default: 4)'],
  ['--tones <list>', 'of fscss-im: the chirps in a symbol (default: 2)'],
  [
    '--channel <list>',
    'awgn, rayleigh, rician, nakagami (default: awgn, or rayleigh with Doppler or taps that fade)',
  ],
  [
    '--snr <dB>',
    "FROM:STEP:TO or a list; one chirp's power over the noise power in the bandwidth (default: across plain LoRa's waterfall)",
  ],
  [
    '--ebn0 <dB>',
    'in place of --snr: the energy of all the chirps of a bit, over the noise density',
  ],
  ['--target-ser <rate>', 'in place of --snr: find the SNR that reaches this symbol error rate'],
  ['--target-ber <rate>', 'the same for a bit error rate, with the Eb/N0'],
  ['--target-fer <rate>', 'the same for a frame error rate'],
  ['--symbols <list>', 'unknown symbols in a frame (default: 50)'],
  ['--rician-k-db <list>', 'the Rician factor, in dB (default: 6)'],
  ['--phase-law <list>', 'paper or rotated (default: paper)'],
  ['--effort <list>', 'of the search detector: fast, normal or thorough (default: normal)'],
  ['--seed <integer>', 'the counts depend on it alone (default: 1)'],
  [
    '--estimator <name>',
    'plain, or weighted: in block fading, draw deep fades more often and weight them back (default: plain)',
  ],
  [
    '--precision <share>',
    'run a point on until its interval is within this of its rate, such as 10% (default: none, or 10% if weighted)',
  ],
  ['--min-errors <count>', 'stop a point at this many frame errors; 0 for never (default: 100)'],
  [
    '--max-frames <count>',
    'stop a point at this many frames (default: 10000; 1000000 with a precision; 1000 / target)',
  ],
  ['--label <text>', 'a name for the study, shown in tables and figures'],
];

const LINK_FLAGS: Flag[] = [
  [
    '--receiver <list>',
    'full (impairments and the real receiver) or perfect (a bound: told the channel); --detector then reads the payload',
  ],
  ['--payload-bytes <count>', '1 to 255 (default: 16)'],
  ['--coding-rate <rate>', '4/5 to 4/8 (default: 4/5)'],
  [
    '--envelope <list>',
    'linear, limited (a low peak) or constant, for K above 1 (default: linear)',
  ],
  ['--ppm <list>', 'the crystal error is uniform within this (default: 10)'],
];

const LINK_HERTZ_FLAGS: Flag[] = [
  ['--bandwidth <Hz>', 'also for bursts that meet a stage (default: 125k)', positiveHertz],
  ['--sample-rate <Hz>', '(default: 4 times the bandwidth)', positiveHertz],
  ['--carrier <Hz>', '(default: 868M)', positiveHertz],
];

/** Each stage of the channel brings its own flags. */
const STAGE_FLAGS: Flag[] = CHANNEL_SETTINGS.filter(
  ({ flag, isForFiles }) =>
    !isForFiles && !SCENARIO_FLAGS.some(([own]) => own.startsWith(`${flag} `)),
).map(({ flag, unit, description, fallback }) => [
  `${flag} <${unit ?? 'list'}>`,
  fallback ? `${description} (default: ${fallback})` : description,
]);

const GAIN_ERROR_FLAGS: Flag[] = [
  ['--gain-error <dB>', 'it is this much larger than the true gain'],
  ['--phase-error <degrees>', 'it is turned by this much'],
  ['--gain-noise <dB>', "it has a random error of this power, over the channel's mean power"],
];

/** The flags that are keys of a scenario, which checks them. */
export const SCENARIO_FLAG_GROUPS = {
  scenario: { title: 'Scenario (at most 10000 points)', flags: SCENARIO_FLAGS },
  stages: {
    title: 'Stages of the channel (each takes a list, in which "none" leaves it out)',
    flags: STAGE_FLAGS,
  },
  gain: {
    title: 'The gain that the detector is told (each takes a list)',
    flags: GAIN_ERROR_FLAGS,
  },
  frames: {
    title: 'Whole coded frames, in place of bursts of symbols',
    flags: [...LINK_FLAGS, ...LINK_HERTZ_FLAGS],
  },
} satisfies Record<string, FlagGroup>;

export const ALL_SCENARIO_FLAGS = Object.values(SCENARIO_FLAG_GROUPS).flatMap(({ flags }) => flags);
