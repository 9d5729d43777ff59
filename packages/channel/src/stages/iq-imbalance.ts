import { Distortion } from '../distortion.js';
import { phasor, type StageKind } from '../stage.js';

export interface IqImbalanceSpec {
  readonly iqGainDb?: number;
  readonly iqPhaseDeg?: number;
}

/**
 * The receiver's Q branch has g times the gain of its I branch, and is φ off a right angle:
 * y = ((1 + g e^-jφ) x + (1 - g e^jφ) x*) / 2. The second term is the image.
 */
export const iqImbalance: StageKind<IqImbalanceSpec> = {
  place: 'receiver',
  settings: [
    {
      key: 'iqGainDb',
      flag: '--iq-gain',
      label: 'IQ gain error',
      unit: 'dB',
      description: "the gain of the receiver's Q branch over that of its I branch",
      kind: 'number',
      min: -20,
      max: 20,
      fallback: 0,
    },
    {
      key: 'iqPhaseDeg',
      flag: '--iq-phase',
      label: 'IQ phase error',
      unit: 'degrees',
      description: "how far the receiver's branches are from a right angle",
      kind: 'number',
      min: -60,
      max: 60,
      fallback: 0,
    },
  ],
  create({ iqGainDb = 0, iqPhaseDeg = 0 }) {
    if (iqGainDb === 0 && iqPhaseDeg === 0) return undefined;
    const branch = phasor((iqPhaseDeg * Math.PI) / 180, 10 ** (iqGainDb / 20));
    return new Distortion(() => (re, im, output) => {
      output[0] = re;
      output[1] = im * branch.re - re * branch.im;
    });
  },
};
