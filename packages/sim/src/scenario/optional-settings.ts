import { CHANNEL_SETTINGS, type ChannelSpec, type Setting as StageSetting } from '@selora/channel';
import type { GainError } from '../link/link.js';

/** The keys of a channel's spec that a scenario has in another form, or that suit only files. */
type OtherStageKey =
  'channel' | 'ricianKDb' | 'snrDb' | 'delaySamples' | 'clockPpm' | 'cfoHz' | 'clipLevel';

/** The settings that a scenario may leave out. Where it has one, it has a list of them. */
export type OptionalSettings = Omit<ChannelSpec, OtherStageKey> & GainError;

/** Each stage brings its own keys, so a new one needs nothing here. */
export const STAGE_SETTINGS: readonly StageSetting[] = CHANNEL_SETTINGS.filter(
  ({ key, isForFiles }) => !isForFiles && key !== 'channel' && key !== 'ricianKDb',
);

export const GAIN_ERROR_SETTINGS: readonly StageSetting<keyof GainError>[] = [
  {
    key: 'gainErrorDb',
    flag: '--gain-error',
    label: 'gain error',
    unit: 'dB',
    description: 'how much larger than the true gain is the one that the detector is told',
    kind: 'number',
    min: -40,
    max: 40,
  },
  {
    key: 'gainErrorDeg',
    flag: '--phase-error',
    label: 'phase error',
    unit: 'degrees',
    description: 'how far the gain that the detector is told is turned from the true one',
    kind: 'number',
    min: -180,
    max: 180,
  },
  {
    key: 'gainNoiseDb',
    flag: '--gain-noise',
    label: 'gain noise',
    unit: 'dB',
    description:
      "the power of a random error in the gain that the detector is told, over the channel's mean power",
    kind: 'number',
    min: -100,
    max: 40,
  },
];

export const OPTIONAL_SETTINGS: readonly StageSetting[] = [
  ...STAGE_SETTINGS,
  ...GAIN_ERROR_SETTINGS,
];
