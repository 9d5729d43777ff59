import { type Curve, Distortion } from '../distortion.js';
import { fromDb, type StageKind } from '../stage.js';

const AMPLIFIER_NAMES = ['rapp', 'saleh'] as const;

export interface AmplifierSpec {
  readonly amplifier?: (typeof AMPLIFIER_NAMES)[number];
  readonly backoffDb?: number;
  readonly rappSmoothness?: number;
}

const BACKOFF_DB = 0;
const RAPP_SMOOTHNESS = 2;

/** With fewer, the amplifier's products fold back into the band. */
const MIN_SAMPLES_PER_CHIP = 4;
/** A rate such as 166,667 Hz is four times 41,667 Hz as nearly as people write it. */
const RATE_TOLERANCE = 0.001;

/** Saleh's fit to a travelling-wave tube (IEEE Trans. Commun., 1981): βa, αφ and βφ. */
const SALEH = { compression: 1.1517, turn: 4.0033, turnLimit: 9.104 };

/** Rapp's solid-state amplifier: r / (1 + (r/A)^2p)^(1/2p), with the phase unchanged. */
function rapp(saturationPower: number, smoothness: number): Curve {
  return (re, im, output) => {
    const drive = (re * re + im * im) / saturationPower;
    // Above saturation the reciprocal is raised, so that a sharp knee cannot overflow.
    const knee = (1 + Math.min(drive, 1 / drive) ** smoothness) ** (-0.5 / smoothness);
    const gain = drive > 1 ? knee / Math.sqrt(drive) : knee;
    output[0] = gain * re;
    output[1] = gain * im;
  };
}

/** r / (1 + βa r²), turned by αφ r² / (1 + βφ r²). It saturates where βa r² = 1. */
function saleh(saturationPower: number): Curve {
  return (re, im, output) => {
    const drive = (re * re + im * im) / saturationPower;
    const square = drive / SALEH.compression;
    const radians = (SALEH.turn * square) / (1 + SALEH.turnLimit * square);
    const gainRe = Math.cos(radians) / (1 + drive);
    const gainIm = Math.sin(radians) / (1 + drive);
    output[0] = re * gainRe - im * gainIm;
    output[1] = re * gainIm + im * gainRe;
  };
}

/** A power amplifier whose gain for a small signal is 1, so that compression costs SNR. */
export const amplifier: StageKind<AmplifierSpec> = {
  place: 'transmitter',
  settings: [
    {
      key: 'amplifier',
      flag: '--amplifier',
      refersTo: 'meanPower',
      label: 'amplifier',
      description: 'rapp (solid state) or saleh (a tube); needs 4 samples a chip',
      kind: 'choice',
      choices: AMPLIFIER_NAMES,
    },
    {
      key: 'backoffDb',
      flag: '--backoff',
      label: 'back-off',
      unit: 'dB',
      description: "the input power that saturates the amplifier, over the signal's mean power",
      kind: 'number',
      min: -40,
      max: 60,
      fallback: BACKOFF_DB,
      needs: { key: 'amplifier' },
    },
    {
      key: 'rappSmoothness',
      flag: '--rapp-smoothness',
      label: 'Rapp smoothness',
      description: "p of Rapp's curve; a large one is a hard limiter",
      kind: 'number',
      min: 0.5,
      max: 1000,
      fallback: RAPP_SMOOTHNESS,
      needs: { key: 'amplifier', values: ['rapp'] },
    },
  ],
  samplesPerChip: (spec) => (spec.amplifier ? MIN_SAMPLES_PER_CHIP : 1),
  check(spec, { sampleRateHz, bandwidthHz, chirpPower, meanPower = chirpPower }) {
    if (!spec.amplifier) return;
    if (meanPower === 0) throw new RangeError('a back-off needs a mean power above 0');
    if (sampleRateHz / bandwidthHz < (1 - RATE_TOLERANCE) * MIN_SAMPLES_PER_CHIP) {
      throw new RangeError(
        `an amplifier needs a sample rate of ${MIN_SAMPLES_PER_CHIP * bandwidthHz} Hz or more (${MIN_SAMPLES_PER_CHIP} samples a chip), got ${sampleRateHz}`,
      );
    }
  },
  create({ amplifier: name, backoffDb = BACKOFF_DB, rappSmoothness = RAPP_SMOOTHNESS }, context) {
    if (!name) return undefined;
    return new Distortion(() => {
      const saturationPower = context.meanPower * fromDb(backoffDb);
      return name === 'rapp' ? rapp(saturationPower, rappSmoothness) : saleh(saturationPower);
    });
  },
};
