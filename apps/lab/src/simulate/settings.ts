import { type Flag, integerIn, oneOf, type TypedFlags } from '@selora/commands';

/** Chromium gives a tab about 125 WebAssembly memories, and each worker takes a few. */
export const MAX_WORKERS = 16;

export const THREADS_FLAG: Flag = [
  '--threads <count>',
  'Web Workers; the counts do not depend on it (default: one a core)',
  integerIn(1, MAX_WORKERS),
];

/** The view's settings that are no flags of a scenario. */
export const OWN_FLAGS: readonly Flag[] = [
  THREADS_FLAG,
  ['--y <rate>', 'the error rate that is drawn', oneOf(['ser', 'ber', 'fer'])],
  ['--file <json>', 'the keys of a scenario file that no flag can give'],
];

export const RESULT_NAME = 'result.json';
export const SCENARIO_NAME = 'scenario.json';

export const PRESETS: readonly (readonly [title: string, settings: TypedFlags])[] = [
  [
    'Algorithm 1 against the search',
    { overlap: '3,6', detector: 'sic,search', snr: '-12:1:-6', 'max-frames': '2000' },
  ],
  ['Plain LoRa against its theory', { sf: '7,8,9', snr: '-18:1:-8', 'max-frames': '3000' }],
  [
    'The rotated phase law',
    {
      overlap: '8,16',
      'phase-law': 'paper,rotated',
      snr: '-11:1:-6',
      'min-errors': '30',
      'max-frames': '300',
    },
  ],
  [
    'Deep fades, weighted',
    { overlap: '1,6', channel: 'rayleigh', snr: '5:5:25', estimator: 'weighted' },
  ],
  [
    'Rival schemes',
    { scheme: 'se-lora,ssk,iq-css,lcss', overlap: '4', ebn0: '0:1:5', 'max-frames': '2000' },
  ],
  [
    'Whole frames, in motion',
    {
      overlap: '1,6',
      receiver: 'perfect',
      snr: '-5:5:10',
      doppler: '0,40',
      'min-errors': '30',
      'max-frames': '300',
    },
  ],
  ['The SNR for an SER of 1e-2', { overlap: '1,4', channel: 'rician', 'target-ser': '0.01' }],
];
