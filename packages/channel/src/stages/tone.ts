import {
  Interference,
  requireInBand,
  type Source,
  samplesPerChipToReach,
} from '../interference.js';
import { fromDb, type StageKind } from '../stage.js';

export interface ToneSpec {
  readonly toneSirDb?: number;
  readonly toneOffsetHz?: number;
}

const STEADY: Source = { addInto: (zeros, _, amplitude) => void zeros.re.fill(amplitude) };

/** An unmodulated carrier that is always on. */
export const tone: StageKind<ToneSpec> = {
  place: 'air',
  settings: [
    {
      key: 'toneSirDb',
      flag: '--tone-sir',
      refersTo: 'chirpPower',
      label: 'tone SIR',
      unit: 'dB',
      description: "add a carrier: one chirp's power over the carrier's",
      kind: 'number',
      min: -100,
      max: 100,
    },
    {
      key: 'toneOffsetHz',
      flag: '--tone-offset',
      label: 'tone offset',
      unit: 'Hz',
      description: 'how far above the centre that carrier lies',
      kind: 'number',
      min: -1e7,
      max: 1e7,
      fallback: 0,
      needs: { key: 'toneSirDb' },
    },
  ],
  check: ({ toneOffsetHz = 0 }, { sampleRateHz }) =>
    requireInBand('tone', Math.abs(toneOffsetHz), sampleRateHz),
  samplesPerChip: ({ toneOffsetHz = 0 }, bandwidthHz) =>
    samplesPerChipToReach(Math.abs(toneOffsetHz), bandwidthHz),
  create({ toneSirDb, toneOffsetHz = 0 }, { chirpPower, sampleRateHz }) {
    if (toneSirDb === undefined) return undefined;
    return new Interference(STEADY, chirpPower / fromDb(toneSirDb), toneOffsetHz / sampleRateHz);
  },
};
