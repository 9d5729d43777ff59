/*
 * A frame of two more SF and twice the bandwidth has the same slope, and so has one of two less and
 * half. Either gives a steady tone, and down-chirps after it. They are told from a real frame by
 * patterns that repeat too quickly for a fade to make them, and not by one strength throughout.
 */
import { median } from '../median.js';
import type { Pilot, Pilots } from './pilots.js';

/** Noise alone gives a middle score this high once in 150 windows. */
const CLEAR_SCORE = 5;

/** An AGC that is still settling, or a deep fade, may spoil so many up-chirps. */
const MAX_MISSING_UPS = 2;

/** No fade takes every other chirp down to this part of its neighbours' amplitude. */
const ALTERNATION_RATIO = 0.35;

/** No echo comes half a symbol late with this part of the power. */
const TWIN_RATIO = 0.4;

/** A window with this many times the usual noise holds something, if not the chirp that is sought. */
const OCCUPIED_NOISE_RATIO = 2;

/** A chirp is weak if it lies this many of the noise's deviations under half the usual amplitude. */
const WEAK_DEVIATIONS = 1.3;

/** A wider frame sweeps through the band in only every other window. */
export function alternates({ ups }: Pilots): boolean {
  const [weak, strong] = [0, 1]
    .map((parity) => ups.filter((_, i) => i % 2 === parity))
    .map((half) => median(half.map(({ amplitude }) => amplitude)))
    .sort((a, b) => a - b);
  const noise = Math.sqrt(median(ups.map((pilot) => pilot.noise)));
  return weak < ALTERNATION_RATIO * (strong - 2 * noise);
}

/** A narrower frame puts two chirps in a window, whose tones lie half the band apart. */
export function hasTwin({ ups, twinPower }: Pilots): boolean {
  const sum = (of: (pilot: Pilot) => number): number => ups.reduce((a, b) => a + of(b), 0);
  const noise = sum((pilot) => pilot.noise);
  return twinPower - 2 * noise > TWIN_RATIO * sum(({ amplitude }) => amplitude ** 2);
}

/**
 * Whether the known chirps are there. One is if it has the usual strength, give or take noise, or if
 * it stands clear of its own window's noise, as it does through most fades.
 * @param mayFadeOut Lets one chirp after the preamble be lost, if nothing else is in its place.
 */
export function areThere({ ups, syncs, downs }: Pilots, mayFadeOut: boolean): boolean {
  const typical = median(ups.map(({ amplitude }) => amplitude));
  const typicalNoise = median(ups.map(({ noise }) => noise));
  const isMissing = ({ amplitude, noise, middleScore }: Pilot): boolean =>
    middleScore < CLEAR_SCORE && amplitude < typical / 2 - WEAK_DEVIATIONS * Math.sqrt(noise);
  const [lost, ...more] = [...syncs, ...downs].filter(isMissing);
  const isFade =
    mayFadeOut && more.length === 0 && lost?.noise < OCCUPIED_NOISE_RATIO * typicalNoise;
  return ups.filter(isMissing).length <= MAX_MISSING_UPS && (!lost || isFade);
}
