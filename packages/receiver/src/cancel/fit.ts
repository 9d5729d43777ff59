/*
 * Least squares on each window alone would also take off any chirp of another frame that falls in
 * the same bin, and that frame would lose the symbol. So each window is first foretold by its
 * neighbours, and trusts its own samples only as far as such forecasts are found to miss: hardly at
 * all for a steady radio, and wholly for one that gives each chirp a new phase.
 */
import type { Complex } from '@selora/dsp';
import { conjugate, plus, solveNormalEquations, times, ZERO } from '../algebra.js';
import { median } from '../median.js';
import { powerOf, ROUNDING_SHARE } from '../track/measurement.js';
import { type Fit, type Observation, SHAPES } from './replica.js';
import type { Window } from './windows.js';

/** How many windows on each side foretell a gain. */
const GAIN_REACH = 4;

/** How many on each side give the shapes, and show how far forecasts miss. */
const REACH = 8;

/** A chirp with less than this part of its neighbours' amplitude is not there: a wrong symbol, say. */
export const ABSENT = 0.45;

/** A miss of this many times the expected power is no chance, in each round of the test. */
const OUTLIER_ROUNDS = [24, 12, 8];

/** Before any window is seen, a shape is thought to be about this large, against the gain. */
const SHAPE_DEVIATION = 1;

function around<Item>(items: readonly Item[], index: number, reach: number): Item[] {
  return items.slice(Math.max(0, index - reach), index + reach + 1);
}

/** A window with its place in the frame. */
interface Placed extends Observation {
  /** Of its middle, in symbols. */
  readonly time: number;
  readonly present: boolean;
}

/** @param mayBeWrong Whether to take nothing off a window that its neighbours did not foretell. */
export function fitWindows(
  places: readonly Window[],
  observations: readonly Observation[],
  mayBeWrong: boolean,
): Fit[] {
  const powers = Array.from(observations, ({ gain }) => powerOf(gain));
  const windows = Array.from(observations, ({ gain, energy, shapeSums, gram, noise }, i) => ({
    gain,
    energy,
    shapeSums,
    gram,
    // Silence would leave nothing to divide by.
    noise: Math.max(noise, ROUNDING_SHARE * powers[i], Number.MIN_VALUE ** 0.25),
    time: places[i].middle,
    present: powers[i] > ABSENT ** 2 * median(around(powers, i, GAIN_REACH)),
  }));
  const trusted = mayBeWrong ? withoutStrays(windows) : windows;
  const gains = Array.from(fitGains(trusted), (gain, i) =>
    mayBeWrong && !trusted[i].present ? ZERO : gain,
  );
  const shapes = fitShapes(trusted, gains);
  return Array.from(gains, (gain, i) => ({ gain, shapes: shapes[i] }));
}

/** The least-squares fit of one window, with no regard to its neighbours. */
export function fitAlone({ gain, gram, shapeSums, energy }: Observation): Fit {
  // A preamble's chirp has two shapes that are the same.
  return { gain, shapes: solve(gram, ROUNDING_SHARE * energy, shapeSums) };
}

/**
 * The variance that misses show beyond that of their noise. By medians, so that a few windows
 * where another frame's chirp coincides do not count.
 */
function excessVariance(misses: readonly Miss[]): number {
  if (misses.length === 0) return 0;
  // The median of a complex Gaussian's power is ln 2 times its mean.
  const power = median(Array.from(misses, (miss) => miss.power)) / Math.LN2;
  // The forecast has noise of its own, and so has this median.
  return Math.max(0, power - 2 * median(Array.from(misses, (miss) => miss.noise)));
}

/** How far a forecast was off, and how far noise alone would put it. */
interface Miss {
  readonly power: number;
  readonly noise: number;
}

function missOf({ gain, noise, energy }: Placed, forecast: Complex): Miss {
  return { power: powerOf(plus(gain, forecast, -1)), noise: noise / energy };
}

/**
 * Marks as absent the chirps that do not keep the phase as the preamble does, since they may be
 * another frame's. Those spoil their neighbours' forecasts at first, so the test tightens by rounds.
 */
function withoutStrays(windows: readonly Placed[]): readonly Placed[] {
  return OUTLIER_ROUNDS.reduce((kept, outlier) => {
    const misses = Array.from(windows, (window, i) =>
      missOf(window, forecastGain(kept, i) ?? ZERO),
    );
    const excess = excessVariance(misses.slice(0, REACH));
    return Array.from(windows, (window, i) => ({
      ...window,
      present: window.present && misses[i].power < outlier * (excess + misses[i].noise),
    }));
  }, windows);
}

function fitGains(windows: readonly Placed[]): Complex[] {
  const forecasts = Array.from(windows, (_, i) => forecastGain(windows, i) ?? windows[i].gain);
  const misses = Array.from(windows, (window, i) => missOf(window, forecasts[i]));
  return Array.from(windows, ({ gain, present }, i) => {
    if (!present) return gain;
    // A radio may be steady until its data begins, so the worse side counts.
    const excess = Math.max(
      excessVariance(misses.slice(Math.max(0, i - REACH), i + 1)),
      excessVariance(misses.slice(i, i + REACH + 1)),
    );
    const trust = Math.max(1 / (2 * GAIN_REACH + 1), excess / (excess + misses[i].noise));
    return plus(forecasts[i], plus(gain, forecasts[i], -1), trust);
  });
}

/** The mean of the neighbours' gains, less the turning that an error of carrier gives them. */
function forecastGain(windows: readonly Placed[], index: number): Complex | undefined {
  const turning = around(windows, index, REACH).reduce(
    (sum, { gain, present }, i, near) =>
      present && near[i - 1]?.present ? plus(sum, times(gain, conjugate(near[i - 1].gain))) : sum,
    ZERO,
  );
  const radiansPerSymbol = Math.atan2(turning.im, turning.re);
  let sum = ZERO;
  let weights = 0;
  for (const window of around(windows, index, GAIN_REACH)) {
    if (window === windows[index] || !window.present) continue;
    const apart = windows[index].time - window.time;
    const angle = radiansPerSymbol * apart;
    const weight = (window.energy / window.noise) * (GAIN_REACH + 2 - Math.abs(apart));
    sum = plus(sum, times(window.gain, { re: Math.cos(angle), im: Math.sin(angle) }), weight);
    weights += weight;
  }
  return weights > 0 ? plus(ZERO, sum, 1 / weights) : undefined;
}

function fitShapes(windows: readonly Placed[], gains: readonly Complex[]): Complex[][] {
  const forecasts = Array.from(windows, (_, i) =>
    Array.from(sharedShapes(around(windows, i, REACH)), (shape) => times(shape, gains[i])),
  );
  const leftSums = Array.from(windows, ({ shapeSums, gram }, i) =>
    Array.from(shapeSums, (sum, row) =>
      forecasts[i].reduce((left, shape, k) => plus(left, shape, -gram[row * SHAPES + k]), sum),
    ),
  );
  // The first shape, the slope in time, is the one that fading changes from chirp to chirp.
  const misses = Array.from(windows, ({ gram, noise }, i) => ({
    power: powerOf(leftSums[i][0]) / gram[0] ** 2,
    noise: noise / gram[0],
  }));
  return Array.from(windows, ({ gram, noise, present }, i) => {
    const excess = excessVariance(around(misses, i, REACH));
    if (!present || excess === 0) return forecasts[i];
    const own = solve(gram, noise / excess, leftSums[i]);
    return Array.from(forecasts[i], (shape, k) => plus(shape, own[k]));
  });
}

/** The shapes, against the gain, that fit some windows best. */
function sharedShapes(windows: readonly Placed[]): Complex[] {
  const gram = new Array<number>(SHAPES * SHAPES).fill(0);
  const sums = new Array<Complex>(SHAPES).fill(ZERO);
  for (const window of windows) {
    if (!window.present) continue;
    const { gain, noise } = window;
    for (let i = 0; i < gram.length; i++) gram[i] += (powerOf(gain) / noise) * window.gram[i];
    for (let k = 0; k < SHAPES; k++) {
      sums[k] = plus(sums[k], times(window.shapeSums[k], conjugate(gain)), 1 / noise);
    }
  }
  return solve(gram, 1 / SHAPE_DEVIATION ** 2, sums);
}

function solve(gram: readonly number[], ridge: number, sums: readonly Complex[]): Complex[] {
  return solveNormalEquations((row, k) => ({ re: gram[row * SHAPES + k], im: 0 }), ridge, sums);
}
