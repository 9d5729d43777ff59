import { KalmanFilter, type RadioModel } from './kalman.js';
import type { Measurement, Reading } from './measurement.js';
import type { Track } from './track.js';

/** The deviation of the clock error before any measurement. */
const CLOCK_DEVIATION = 40e-6;

/** The same for the carrier's drift, as a warming crystal or a low satellite gives it. */
const DRIFT_DEVIATION_HZ_PER_SECOND = 300;

/** The part of a model's score that it keeps from one symbol to the next. */
const MEMORY = 0.97;

/** No model falls further behind the best, in nats, so that each can take over quickly. */
const MAX_LAG = 10;

const MIN_LOG_ODDS_OF_JUMP = -6;

/** The index of the last model. */
const INCOHERENT = 3;

/** From the steadiest radio to one whose every chirp starts at a random phase. */
function radioModels(chips: number, bandwidthHz: number): RadioModel[] {
  const drift = Math.min(0.1, 0.002 + DRIFT_DEVIATION_HZ_PER_SECOND * (chips / bandwidthHz) ** 2);
  const model = (phase: number, frequency: number, firstDrift: number): RadioModel => ({
    phaseTurns: phase,
    frequencyBins: frequency,
    driftBins: firstDrift / 40,
    delayChips: 0.001 + frequency / 4,
    slipChips: 5e-8 * chips,
    firstDriftBins: firstDrift,
  });
  return [
    model(0.001, 5e-5, 1e-5),
    model(0.008, 0.002, drift / 4),
    model(0.04, 0.02, drift),
    model(3, 0.02, drift),
  ];
}

/**
 * Follows one transmitter. It runs a Kalman filter for each of a few models of a radio, and trusts
 * the one that has lately foreseen the chirps best. A steady radio is so received coherently, and
 * one whose phase wanders is not harmed by the attempt.
 */
export class Tracker {
  readonly #filters: readonly KalmanFilter[];
  readonly #scores: Float64Array;
  #best: KalmanFilter;
  #time: number;
  /** The best filter's, until that changes. */
  #track: Track | undefined;

  constructor(first: Track, chips: number, bandwidthHz: number) {
    this.#filters = Array.from(
      radioModels(chips, bandwidthHz),
      (model) => new KalmanFilter(model, first, CLOCK_DEVIATION * chips),
    );
    this.#scores = new Float64Array(this.#filters.length);
    this.#best = this.#filters[0];
    this.#time = first.time;
  }

  get track(): Track {
    this.#track ??= this.#best.track;
    return this.#track;
  }

  /** The log odds, at most 0, that the next chirp's phase has nothing to do with the last. */
  get logOddsOfJump(): number {
    return Math.max(MIN_LOG_ODDS_OF_JUMP, this.#scores[INCOHERENT] - this.#topScore);
  }

  /**
   * Forgets whether the phase has been steady. Real radios keep it through the preamble, and may
   * still give each data chirp a phase of its own.
   */
  doubtCoherence(): void {
    this.#scores[INCOHERENT] = this.#topScore;
    this.#filters[INCOHERENT].adopt(this.#best);
  }

  /** Follows a step in phase that the frame's format makes. */
  turn(phaseTurns: number): void {
    for (const filter of this.#filters) filter.turn(phaseTurns);
    this.#track = undefined;
  }

  /** The variance, in radians², of the phase that {@link track} gives for `time`. */
  phaseVarianceAt(time: number): number {
    return (2 * Math.PI) ** 2 * this.#best.phaseVarianceAt(time);
  }

  /** Takes in a chirp. `used` is the track that it was read with, carried to its middle. */
  observe(used: Track, measurement: Measurement): void {
    this.#weigh(used.time, (filter) => filter.observe(used, measurement));
  }

  /** Takes in how much later than `used` has it a stretch of samples came. */
  observeDelay(used: Track, delayChips: Reading): void {
    this.#weigh(used.time, (filter) => filter.observeDelay(used, delayChips));
  }

  /** Sets the carrier to a track's, where it stays for as long as only delays are observed. */
  holdCarrier(track: Track): void {
    for (const filter of this.#filters) filter.holdCarrier(track);
    this.#track = undefined;
  }

  get #topScore(): number {
    const scores = this.#scores;
    let top = scores[0];
    for (let i = 1; i < scores.length; i++) top = Math.max(top, scores[i]);
    return top;
  }

  /** Gives every filter one observation, and picks the best. */
  #weigh(time: number, observe: (filter: KalmanFilter) => number): void {
    const filters = this.#filters;
    const scores = this.#scores;
    const memory = MEMORY ** Math.abs(time - this.#time);
    this.#time = time;
    let best = 0;
    for (let i = 0; i < filters.length; i++) {
      scores[i] = memory * scores[i] + observe(filters[i]);
      // A looser model must lead by a nat for each step, or noise alone would often choose it.
      if (scores[i] - i > scores[best] - best) best = i;
    }
    this.#best = filters[best];
    this.#track = undefined;
    for (let i = 0; i < filters.length; i++) {
      if (scores[i] >= scores[best] - MAX_LAG) continue;
      scores[i] = scores[best] - MAX_LAG;
      if (filters[i].disagreesWith(this.#best)) filters[i].adopt(this.#best);
    }
  }
}
