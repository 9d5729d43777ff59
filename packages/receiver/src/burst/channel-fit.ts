import type { Path } from '@selora/detect';
import { copyComplexInto, createComplexBuffer, meanPower, viewComplex } from '@selora/dsp';
import { median } from '../median.js';
import { ROUNDING_SHARE } from '../track/measurement.js';
import { GainFilter, STEPS_PER_SYMBOL } from './gain-filter.js';
import type { GainReadings } from './gain-passes.js';
import { chooseMotion } from './motions.js';
import { grown, type Waveforms } from './waveforms.js';

/** A path with a whole delay, and all that is known of its gain. */
interface FollowedPath {
  readonly delayChips: number;
  gains: Path['gains'];
  readings: GainReadings;
  filter: GainFilter;
  /** The mean power of its gain. */
  power: number;
  /** The variance of its gain at each step after the last that was fitted. */
  forecast: Float64Array;
  /** In nats, that the path is there at all. */
  evidence: number;
}

/** How far ahead the gains are foreseen. */
const FORECAST_STEPS = 16 * STEPS_PER_SYMBOL;

/** How many steps before those being fitted a filter is given, and a motion is judged on. */
const MEMORY_STEPS = 20 * STEPS_PER_SYMBOL;

/** What the paths are first told apart with, before their motion is known. */
const FIRST_MOTION = { dopplerBins: 0.12, walk: 0 };

/** Each path is fitted with the others taken off, so a fit from nothing takes a few rounds. */
const FIRST_ROUNDS = 3;

/** A path in a fade may come back, so none is taken to have less of the power than this. */
const MIN_POWER_SHARE = 0.01;

/** A path that the frame's head gives less of the power than this is not worth following. */
const NEGLIGIBLE_SHARE = 0.003;

/** Nor is one with less evidence than this, in nats, which noise reaches now and then. */
const MIN_EVIDENCE = 8;

/** The chip filter alone makes a lone chirp's gain ripple by this part of its power. */
const MIN_RIPPLE_SHARE = 3e-4;

/** While the gains must be foreseen, a motion this many nats less likely is still allowed for. */
const CAUTION_NATS = 2;

let firstFilter: GainFilter | undefined;

/**
 * The channel under a frame: a few paths, each with a gain that moves in its own way. Given what was
 * heard and what was sent, it smooths the gains up to some step and foresees them beyond it.
 */
export class ChannelFit {
  #paths: FollowedPath[];
  /** The power of the residue in each step. */
  #noisePowers = new Float32Array(0);
  /** By how much a fit has moved a path's gain in each step. */
  #changes = createComplexBuffer(0);
  /**
   * The variance of a lone chirp's gain about its mean over the symbol. A chirp is at one frequency
   * at a time, so an echo too weak to follow, or a timing error, shows as a ripple and not as noise.
   */
  #ripple = 0;
  #fitted = 0;

  /** Learns the channel from the first `steps`, where what was sent is known. */
  constructor(
    private readonly waveforms: Waveforms,
    delaysChips: readonly number[],
    steps: number,
  ) {
    firstFilter ??= new GainFilter(FIRST_MOTION);
    const filter = firstFilter;
    const power = meanPower(waveforms.heard) || 1;
    this.#paths = Array.from(delaysChips, (delayChips) => ({
      delayChips,
      gains: createComplexBuffer(0),
      readings: { values: createComplexBuffer(0), variances: new Float32Array(0) },
      filter,
      power,
      forecast: new Float64Array(0),
      evidence: 0,
    }));
    this.fit(0, steps, delaysChips.length > 1 ? FIRST_ROUNDS : 1);
    this.#ripple = this.#measureRipple();
    this.reconsider();
    this.fit(0, steps);
    const floor = NEGLIGIBLE_SHARE * this.power;
    const strong = this.#paths.filter(
      (path) =>
        path === this.#strongest || (this.#powerOf(path) >= floor && path.evidence >= MIN_EVIDENCE),
    );
    if (strong.length < this.#paths.length) {
      this.#paths = strong;
      this.fit(0, steps);
    }
  }

  /** The mean power of all the paths, lately. */
  get power(): number {
    return this.#paths.reduce((sum, path) => sum + this.#powerOf(path), 0);
  }

  get hasEchoes(): boolean {
    return this.#paths.length > 1;
  }

  /** The paths with their gains from one step up to another. */
  pathsOver(from: number, to: number): Path[] {
    return Array.from(this.#paths, ({ delayChips, gains }) => ({
      delayChips,
      gains: viewComplex(gains, from, to),
    }));
  }

  /** The variance of all the gains together, so many steps after the last that was fitted. */
  varianceAfter(steps: number): number {
    return this.#paths.reduce((sum, { forecast }) => sum + forecast[steps], 0);
  }

  /** The usual power of what the fit leaves unexplained, from a step on. */
  noisePowerSince(step: number): number {
    return median(this.#noisePowers.subarray(step, this.#fitted));
  }

  /** How fast the gains have lately turned together, in turns a symbol. */
  get rotationBins(): number {
    let re = 0;
    let im = 0;
    for (const { gains } of this.#paths) {
      for (let step = Math.max(1, this.#fitted - MEMORY_STEPS); step < this.#fitted; step++) {
        re += gains.re[step] * gains.re[step - 1] + gains.im[step] * gains.im[step - 1];
        im += gains.im[step] * gains.re[step - 1] - gains.re[step] * gains.im[step - 1];
      }
    }
    return (STEPS_PER_SYMBOL * Math.atan2(im, re)) / (2 * Math.PI);
  }

  /** Fits the steps from `from` up to `to` again, path after path, and foresees those after. */
  fit(from: number, to: number, rounds = 1): void {
    const { waveforms } = this;
    const end = to + FORECAST_STEPS;
    this.#grow(end);
    this.#fitted = to;
    const start = waveforms.startOf(from);
    const heard = viewComplex(waveforms.heard, start, waveforms.startOf(to));
    copyComplexInto(heard, waveforms.residue, start);
    for (const path of this.#paths) waveforms.subtractPath(path.gains, path.delayChips, from, to);
    const changes = this.#changes;
    const span = { from: Math.max(0, from - MEMORY_STEPS), to, end };
    for (let round = 0; round < rounds; round++) {
      for (const path of this.#paths) {
        this.#read(path, from, to);
        const { gains, variances, evidence } = path.filter.estimate(
          path.readings,
          span,
          path.power,
        );
        for (let step = from; step <= to; step++) {
          changes.re[step] = gains.re[step - span.from] - path.gains.re[step];
          changes.im[step] = gains.im[step - span.from] - path.gains.im[step];
        }
        copyComplexInto(viewComplex(gains, from - span.from), path.gains, from);
        path.evidence = evidence;
        path.forecast = variances.subarray(to - span.from);
        waveforms.subtractPath(changes, path.delayChips, from, to);
      }
    }
  }

  /** Chooses each path's motion again, from its readings since a step. The next fit uses it. */
  reconsider(from = Math.max(0, this.#fitted - MEMORY_STEPS), caution = CAUTION_NATS): void {
    const total = this.power || 1;
    const span = { from, to: this.#fitted };
    for (const path of this.#paths) {
      path.power = Math.max(MIN_POWER_SHARE * total, this.#powerOf(path));
      // A weak path says little about its motion, and caution would only let the noise in.
      path.filter = chooseMotion(path.readings, span, path.power, (caution * path.power) / total);
    }
  }

  get #strongest(): FollowedPath {
    return this.#paths.reduce((a, b) => (this.#powerOf(b) > this.#powerOf(a) ? b : a));
  }

  #powerOf({ gains }: FollowedPath): number {
    return meanPower(viewComplex(gains, Math.max(0, this.#fitted - MEMORY_STEPS), this.#fitted));
  }

  /** Measures a path's gain in each step, with the other paths taken off. */
  #read({ delayChips, gains, readings, power }: FollowedPath, from: number, to: number): void {
    const { waveforms } = this;
    const noisePowers = this.#noisePowers;
    const energies: number[] = [];
    for (let step = from; step < to; step++) {
      const { re, im, sentEnergy, energy } = waveforms.correlate(
        waveforms.residue,
        step,
        delayChips,
      );
      const scale = sentEnergy > 0 ? 1 / sentEnergy : 0;
      const chips = waveforms.startOf(step + 1) - waveforms.startOf(step);
      energies.push(sentEnergy);
      readings.values.re[step] = gains.re[step] + scale * re;
      readings.values.im[step] = gains.im[step] + scale * im;
      noisePowers[step] = (energy - scale * (re * re + im * im)) / Math.max(1, chips - 1);
    }
    // Noise is measured step by step, so that wrong decisions and interference count for less.
    for (let step = from; step < to; step++) {
      const around = noisePowers[Math.max(0, step - 1)] + noisePowers[Math.min(to - 1, step + 1)];
      const noise = Math.max((around + noisePowers[step]) / 3, ROUNDING_SHARE * power);
      readings.variances[step] =
        (noise + this.#ripple * waveforms.stepChips) / energies[step - from];
    }
  }

  /** From the second differences of the strongest path's readings, which motion hardly reaches. */
  #measureRipple(): number {
    const { values, variances } = this.#strongest.readings;
    const bend = (part: Float32Array, at: number): number =>
      part[at - 1] - 2 * part[at] + part[at + 1];
    let excess = 0;
    for (let step = 2; step < this.#fitted - 1; step++) {
      excess += (bend(values.re, step) ** 2 + bend(values.im, step) ** 2) / 6 - variances[step];
    }
    return Math.max(excess / (this.#fitted - 3) || 0, MIN_RIPPLE_SHARE * this.power);
  }

  #grow(end: number): void {
    if (this.#noisePowers.length >= end) return;
    const longer = (values: Float32Array): Float32Array<ArrayBuffer> => {
      const copy = new Float32Array(2 * end);
      copy.set(values);
      return copy;
    };
    this.#noisePowers = longer(this.#noisePowers);
    this.#changes = createComplexBuffer(2 * end);
    for (const path of this.#paths) {
      const { values, variances } = path.readings;
      path.gains = grown(path.gains, 2 * end);
      path.readings = { values: grown(values, 2 * end), variances: longer(variances) };
    }
  }
}
