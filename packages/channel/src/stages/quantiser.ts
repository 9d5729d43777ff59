import { Distortion } from '../distortion.js';
import { fromDb, type StageKind } from '../stage.js';
import type { ClipSpec } from './clip.js';

export interface QuantiserSpec {
  readonly adcBits?: number;
  readonly adcHeadroomDb?: number;
}

/** Four standard deviations, which Gaussian noise passes once in 15,000 samples. */
const HEADROOM_DB = 12;

/**
 * A converter with 2^bits even steps on each of I and Q, and no level at zero. Its range is the
 * clipping level if there is one. Otherwise it is set from the power that is expected, of signal,
 * noise and interferers together: it does not follow a fade.
 */
export const quantiser: StageKind<QuantiserSpec & ClipSpec> = {
  place: 'receiver',
  settings: [
    {
      key: 'adcBits',
      flag: '--adc-bits',
      refersTo: 'meanPower',
      label: 'converter size',
      unit: 'bits',
      description: 'round I and Q as a converter of this many bits does',
      kind: 'number',
      min: 1,
      max: 24,
      integer: true,
    },
    {
      key: 'adcHeadroomDb',
      flag: '--adc-headroom',
      label: 'converter headroom',
      unit: 'dB',
      description: "the converter's full scale over the expected RMS of I or Q",
      kind: 'number',
      min: -20,
      max: 100,
      fallback: HEADROOM_DB,
      needs: { key: 'adcBits' },
    },
  ],
  check({ adcBits, adcHeadroomDb, clipLevel }, { chirpPower, meanPower = chirpPower }) {
    if (adcHeadroomDb !== undefined && clipLevel !== undefined) {
      throw new RangeError(
        "a headroom and a clipping level both set the converter's range: give one",
      );
    }
    if (adcBits && (clipLevel === undefined ? meanPower === 0 : !Number.isFinite(clipLevel))) {
      throw new RangeError(
        "a converter's range needs a mean power above 0, or a finite clipping level",
      );
    }
  },
  create({ adcBits, adcHeadroomDb = HEADROOM_DB, clipLevel }, context) {
    if (adcBits === undefined) return undefined;
    const levelsEachWay = 2 ** (adcBits - 1);
    return new Distortion(() => {
      const fullScale = clipLevel ?? Math.sqrt((context.inputPower / 2) * fromDb(adcHeadroomDb));
      const step = fullScale / levelsEachWay;
      const round = (x: number): number =>
        (Math.max(-levelsEachWay, Math.min(levelsEachWay - 1, Math.floor(x / step))) + 0.5) * step;
      return (re, im, output) => {
        output[0] = round(re);
        output[1] = round(im);
      };
    });
  },
};
