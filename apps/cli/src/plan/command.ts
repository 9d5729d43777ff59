import { Command } from '@commander-js/extra-typings';
import { examples, positiveHertz } from '@selora/commands';
import { exactBandwidthOption, threadsOption } from '../shared/options.js';

export const planCommand = new Command('plan')
  .description('compare SF and K for a link: airtime, goodput, peak power and the SNR needed')
  .option('--payload-bytes <count>', '1 to 255 (default: 16)')
  .option('--bandwidth <Hz>', '(default: 125k)', positiveHertz)
  .addOption(exactBandwidthOption())
  .option('--channel <name>', 'awgn, rayleigh or rician (default: awgn)')
  .option('--rician-k-db <dB>', 'the Rician factor (default: 6)')
  .option('--phase-law <law>', 'paper or rotated (default: paper)')
  .option('--envelope <name>', 'of SE-LoRa: linear, limited or constant (default: linear)')
  .option('--sf <list>', 'spreading factors (default: 5 to 12)')
  .option('-k, --overlap <list>', 'values of K, to which 1 is added (default: 1,2,4,8,16)')
  .option('--target-fer <rate>', 'the share of frames that may be lost (default: 0.1)')
  .option('--json', 'print JSON, not a table')
  .optionsGroup('Beyond the stored figures:')
  .option('--live', 'simulate now, for any K and loss; it takes minutes at a high SF')
  .option('--coding-rate <rate>', '4/5 to 4/8 (default: 4/5)')
  .option('--receiver <name>', 'perfect, or full for the real one (default: perfect)')
  .option('--min-errors <count>', 'lost frames for each point (default: 100)')
  .option('--seed <integer>', '(default: 1)')
  .addOption(threadsOption())
  .addHelpText(
    'after',
    examples(
      'selora plan --payload-bytes 100 --bandwidth 125k --channel rician',
      'selora plan --payload-bytes 100 --phase-law rotated --envelope limited',
      'selora plan --payload-bytes 50 --sf 7,8 --overlap 3,6 --coding-rate 4/7 --live',
    ),
  );

export type PlanFlags = ReturnType<typeof planCommand.opts>;
