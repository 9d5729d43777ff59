/*
 * A frame of two more SF and twice the bandwidth has the same slope, and so has one of two less and
 * half. Either gives a steady tone, and down-chirps after it. They are told from a real frame by
 * patterns that repeat too quickly for a fade to make them, and not by one strength throughout.
 */
import { median } from '../median.js';
import { type Pilot, type Pilots, scoreOf } from './pilots.js';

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

const amplitudeOf = ({ amplitude }: Pilot): number => amplitude;
const noiseOf = ({ noise }: Pilot): number => noise;

/** A wider frame sweeps through the band in only every other window. */
export function alternates({ ups }: Pilots): boolean {
  const halves: number[][] = [[], []];
  for (let i = 0; i < ups.length; i++) halves[i % 2].push(ups[i].amplitude);
  const even = median(halves[0]);
  const odd = median(halves[1]);
  const noise = Math.sqrt(median(Array.from(ups, noiseOf)));
  return Math.min(even, odd) < ALTERNATION_RATIO * (Math.max(even, odd) - 2 * noise);
}

/** A narrower frame puts two chirps in a window, whose tones lie half the band apart. */
export function hasTwin({ ups, twinPower }: Pilots): boolean {
  let noise = 0;
  let power = 0;
  for (const pilot of ups) {
    noise += pilot.noise;
    power += pilot.amplitude ** 2;
  }
  return twinPower - 2 * noise > TWIN_RATIO * power;
}

/**
 * Whether the known chirps are there. One is if it has the usual strength, give or take noise, or if
 * it stands clear of its own window's noise, as it does through most fades.
 * @param mayFadeOut Lets one chirp after the preamble be lost, if nothing else is in its place.
 */
export function areThere({ ups, all }: Pilots, mayFadeOut: boolean): boolean {
  const typical = median(Array.from(ups, amplitudeOf));
  const missing = all.filter(
    ({ amplitude, noise, middle }) =>
      scoreOf(middle) < CLEAR_SCORE && amplitude < typical / 2 - WEAK_DEVIATIONS * Math.sqrt(noise),
  );
  if (missing.length === 0) return true;
  const lost = missing.filter((pilot) => !ups.includes(pilot));
  const isFade =
    mayFadeOut &&
    lost.length === 1 &&
    lost[0].noise < OCCUPIED_NOISE_RATIO * median(Array.from(ups, noiseOf));
  return missing.length - lost.length <= MAX_MISSING_UPS && (lost.length === 0 || isFade);
}
