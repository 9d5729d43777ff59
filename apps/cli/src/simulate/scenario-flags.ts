import type { CommandUnknownOpts } from '@commander-js/extra-typings';
import { positiveHertz } from '../shared/flags.js';

const SCENARIO_FLAGS = [
  ['--sf <list>', 'spreading factors, 5 to 12 (default: 7)'],
  ['-k, --overlap <list>', 'K, the chirps that start in one symbol time, 1 to 64 (default: 1)'],
  [
    '--detector <list>',
    'conventional, non-coherent, sic, search, joint-ml (default: search, or conventional for K = 1)',
  ],
  ['--channel <list>', 'awgn, rayleigh, rician (default: awgn)'],
  [
    '--snr <dB>',
    "FROM:STEP:TO or a list; one chirp's power over the noise power in the bandwidth (default: across plain LoRa's waterfall)",
  ],
  ['--target-ser <rate>', 'in place of --snr: find the SNR that reaches this symbol error rate'],
  ['--target-fer <rate>', 'the same for a frame error rate'],
  ['--symbols <count>', 'unknown symbols in a frame (default: 50)'],
  ['--rician-k-db <dB>', 'the Rician factor (default: 6)'],
  ['--phase-law <law>', 'paper or rotated (default: paper)'],
  ['--effort <level>', 'of the search detector: fast, normal or thorough (default: normal)'],
  ['--seed <integer>', 'the counts depend on it alone (default: 1)'],
  ['--min-errors <count>', 'stop a point at this many frame errors; 0 for never (default: 100)'],
  ['--max-frames <count>', 'stop a point at this many frames (default: 10000, or 1000 / target)'],
  ['--label <text>', 'a name for the study, shown in tables and figures'],
];

const LINK_FLAGS = [
  ['--receiver <list>', 'full (impairments and the real receiver) or perfect (a known channel)'],
  ['--payload-bytes <count>', '1 to 255 (default: 16)'],
  ['--coding-rate <rate>', '4/5 to 4/8 (default: 4/5)'],
  ['--ppm <ppm>', 'the crystal error is uniform within this (default: 10)'],
];

const LINK_HERTZ_FLAGS = [
  ['--bandwidth <Hz>', '(default: 125k)'],
  ['--sample-rate <Hz>', '(default: 4 times the bandwidth)'],
  ['--carrier <Hz>', '(default: 868M)'],
];

/** These flags are keys of the scenario, which checks them. So they add nothing to the flags' type. */
export function withScenarioFlags<Command extends CommandUnknownOpts>(command: Command): Command {
  command.optionsGroup('Scenario (at most 10000 points):');
  for (const [flags, help] of SCENARIO_FLAGS) command.option(flags, help);
  command.optionsGroup('Whole coded frames, in place of bursts of symbols:');
  for (const [flags, help] of LINK_FLAGS) command.option(flags, help);
  for (const [flags, help] of LINK_HERTZ_FLAGS) command.option(flags, help, positiveHertz);
  return command;
}
