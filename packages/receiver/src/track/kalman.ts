import type { Measurement, Reading } from './measurement.js';
import { type Track, trackAt } from './track.js';

/** How a radio may misbehave: the deviation that each quantity's random walk gains in a symbol. */
export interface RadioModel {
  readonly phaseTurns: number;
  readonly frequencyBins: number;
  readonly driftBins: number;
  readonly delayChips: number;
  readonly slipChips: number;
  /** The deviation of the drift before any measurement. */
  readonly firstDriftBins: number;
}

const PHASE = 0;
const FREQUENCY = 1;
const DRIFT = 2;
const DELAY = 3;
const SLIP = 4;
const SIZE = 5;

/** The chance that a phase has nothing to do with the last, after a jump or a wrong decision. */
const JUMP_CHANCE = 0.003;

/** A reading further off than this many deviations counts as if it were that far. */
const OUTLIER_DEVIATIONS = 3;

/** The deviations of frequency and delay as the preamble's fit leaves them. */
const FIRST_DEVIATION = 0.25;

/** That of a phase which is not known at all. */
const FIRST_PHASE_TURNS = 10;

/** Two tracks that put a peak this many bins apart disagree. */
const DISAGREEMENT_BINS = 0.3;

/** Wrapped into one turn, a Gaussian of this variance is flat. */
const FLAT_PHASE_VARIANCE = 0.1;

/** A Kalman filter over a {@link Track}, under one model of the radio. */
export class KalmanFilter {
  #time: number;
  readonly #state = new Float64Array(SIZE);
  readonly #covariance = new Float64Array(SIZE * SIZE);
  /** The variance that each quantity gains in a symbol. */
  readonly #walk = new Float64Array(SIZE);
  readonly #gain = new Float64Array(SIZE);

  constructor(model: RadioModel, track: Track, firstSlipChips: number) {
    this.#time = track.time;
    this.#begin(PHASE, track.phaseTurns, FIRST_PHASE_TURNS, model.phaseTurns);
    this.#begin(FREQUENCY, track.frequencyBins, FIRST_DEVIATION, model.frequencyBins);
    this.#begin(DRIFT, track.driftBins, model.firstDriftBins, model.driftBins);
    this.#begin(DELAY, track.delayChips, FIRST_DEVIATION, model.delayChips);
    this.#begin(SLIP, track.slipChips, firstSlipChips, model.slipChips);
  }

  get track(): Track {
    const state = this.#state;
    return {
      time: this.#time,
      phaseTurns: state[PHASE],
      frequencyBins: state[FREQUENCY],
      driftBins: state[DRIFT],
      delayChips: state[DELAY],
      slipChips: state[SLIP],
    };
  }

  /** The variance, in turns², of the phase that the filter foresees for `time`. */
  phaseVarianceAt(time: number): number {
    const t = Math.abs(time - this.#time);
    const c = this.#covariance;
    const half = (t * t) / 2;
    const own = c[PHASE] + t * t * c[FREQUENCY * (SIZE + 1)] + half * half * c[DRIFT * (SIZE + 1)];
    const shared = t * c[FREQUENCY] + half * c[DRIFT] + t * half * c[FREQUENCY * SIZE + DRIFT];
    return own + 2 * shared + t * this.#walk[PHASE] + (t ** 3 * this.#walk[FREQUENCY]) / 3;
  }

  /** Takes in a chirp that was read with `used`, and returns how well it was foreseen, in nats. */
  observe(used: Track, { phaseTurns, difference, sum }: Measurement): number {
    this.#advanceTo(used.time);
    let score = this.#observePhase(used.phaseTurns + phaseTurns.value, phaseTurns.variance);
    const { frequencyBins, delayChips } = used;
    score += this.#observeMix(1, -1, frequencyBins - delayChips, difference);
    return score + this.#observeMix(1, 1, frequencyBins + delayChips, sum);
  }

  /** The same for a reading of the delay alone. */
  observeDelay(used: Track, delayChips: Reading): number {
    this.#advanceTo(used.time);
    return this.#observeMix(0, 1, used.delayChips, delayChips);
  }

  /** Takes a track's carrier, and cuts its ties to the delay, whose readings then leave it alone. */
  holdCarrier(track: Track): void {
    const { phaseTurns, frequencyBins, driftBins } = trackAt(track, this.#time);
    this.#state.set([phaseTurns, frequencyBins, driftBins], PHASE);
    for (const i of [PHASE, FREQUENCY, DRIFT]) {
      for (const j of [DELAY, SLIP]) {
        this.#covariance[i * SIZE + j] = 0;
        this.#covariance[j * SIZE + i] = 0;
      }
    }
  }

  /** Whether the two filters would put a chirp's peak in clearly different places. */
  disagreesWith(other: KalmanFilter): boolean {
    const apart = (i: number): number => Math.abs(this.#state[i] - other.#state[i]);
    return apart(FREQUENCY) + apart(DELAY) > DISAGREEMENT_BINS;
  }

  turn(phaseTurns: number): void {
    this.#state[PHASE] += phaseTurns;
  }

  adopt(other: KalmanFilter): void {
    this.#state.set(other.#state);
    this.#covariance.set(other.#covariance);
  }

  /** Sets one quantity, its deviation, and what that gains in a symbol. */
  #begin(quantity: number, value: number, deviation: number, walk: number): void {
    this.#state[quantity] = value;
    this.#covariance[quantity * (SIZE + 1)] = deviation * deviation;
    this.#walk[quantity] = walk * walk;
  }

  #advanceTo(time: number): void {
    const elapsed = time - this.#time;
    const covariance = this.#covariance;
    this.#time = time;
    carry(this.#state, 0, 1, elapsed);
    for (let i = 0; i < SIZE; i++) carry(covariance, i, SIZE, elapsed);
    for (let i = 0; i < SIZE; i++) {
      carry(covariance, i * SIZE, 1, elapsed);
      covariance[i * SIZE + i] += Math.abs(elapsed) * this.#walk[i];
    }
  }

  #observePhase(turns: number, variance: number): number {
    if (!Number.isFinite(variance)) return 0;
    const covariance = this.#covariance;
    const unwrapped = turns - this.#state[PHASE];
    const surprise = unwrapped - Math.round(unwrapped);
    const spread = covariance[PHASE] + variance;
    const density =
      spread > FLAT_PHASE_VARIANCE
        ? 1
        : Math.exp(-(surprise ** 2) / (2 * spread)) / Math.sqrt(2 * Math.PI * spread);
    if (density < JUMP_CHANCE) covariance[PHASE] += 1;
    for (let i = 0; i < SIZE; i++) this.#gain[i] = covariance[i];
    this.#correct(surprise, covariance[PHASE] + variance);
    return Math.log(density + JUMP_CHANCE);
  }

  /** A reading of a weighted sum of the frequency and the delay, less the sum that was `used`. */
  #observeMix(ofFrequency: number, ofDelay: number, used: number, reading: Reading): number {
    const { value, variance } = reading;
    if (!Number.isFinite(variance)) return 0;
    const covariance = this.#covariance;
    const gain = this.#gain;
    for (let i = 0; i < SIZE; i++) {
      gain[i] =
        ofFrequency * covariance[FREQUENCY * SIZE + i] + ofDelay * covariance[DELAY * SIZE + i];
    }
    const spread = ofFrequency * gain[FREQUENCY] + ofDelay * gain[DELAY] + variance;
    const surprise =
      used + value - ofFrequency * this.#state[FREQUENCY] - ofDelay * this.#state[DELAY];
    const deviations = Math.abs(surprise) / Math.sqrt(spread);
    const counted = Math.min(deviations, OUTLIER_DEVIATIONS);
    this.#correct(surprise, spread * Math.max(1, deviations / OUTLIER_DEVIATIONS));
    return -counted * (deviations - counted / 2) - Math.log(spread) / 2;
  }

  #correct(surprise: number, spread: number): void {
    const gain = this.#gain;
    const covariance = this.#covariance;
    for (let i = 0; i < SIZE; i++) {
      const weight = gain[i] / spread;
      this.#state[i] += weight * surprise;
      for (let j = 0; j < SIZE; j++) covariance[i * SIZE + j] -= weight * gain[j];
    }
  }
}

/** Applies the passing of time to one state, or to one row or column of a covariance. */
function carry(values: Float64Array, at: number, stride: number, elapsed: number): void {
  const gained = elapsed * values[at + DRIFT * stride];
  values[at] += elapsed * (values[at + FREQUENCY * stride] + gained / 2);
  values[at + FREQUENCY * stride] += gained;
  values[at + DELAY * stride] += elapsed * values[at + SLIP * stride];
}
