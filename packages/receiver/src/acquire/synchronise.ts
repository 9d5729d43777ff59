import type { Lane } from '../lane.js';
import { median } from '../median.js';
import { Echoes } from '../track/echoes.js';
import { Tracker } from '../track/tracker.js';
import { fitTrack } from './fit-track.js';
import type { Guess } from './follow-preamble.js';
import { alternates, areThere, hasTwin } from './impostors.js';
import { matchPaths } from './match-paths.js';
import { type Pilots, readPilots } from './pilots.js';

/** A frame whose preamble, sync word and down-chirps have all been seen. */
export interface Lock extends Guess {
  readonly lane: Lane;
  readonly tracker: Tracker;
  readonly echoes: Echoes;
  readonly syncShifts: readonly [number, number];
  /** Of one chip. */
  readonly amplitude: number;
  /** Of one chip. */
  readonly noisePower: number;
  /** Of rival locks on one preamble, the likeliest has the most. */
  readonly merit: number;
  /** Whether these chirps alone prove that there is a frame. */
  readonly certain: boolean;
  /** Set by whoever reads the frame, on finding that it lies half a bandwidth away. */
  isAside: boolean;
}

/** What the best guess in pure noise seldom reaches. */
const MIN_SCORE_BASE = 40;
const MIN_SCORE_PER_SF = 1.4;

/** A score of this many times the least is beyond any noise. */
const SURE_SCORE_RATIO = 1.8;

/** Chirps whose amplitudes differ by more than this are not proof enough without a header. */
const CERTAIN_AMPLITUDE_RATIO = 4;

/** Refines a guess on the known chirps, and returns a lock if they are really there. */
export function synchronise(lane: Lane, guess: Guess): Lock | undefined {
  const { chips, tools } = lane;
  const { downTime } = guess;
  let track = fitTrack(lane, guess);
  if (!track) return undefined;
  const echoes = new Echoes(tools);
  const first = readPilots(lane, track, downTime, { learn: echoes });
  if (!first) return undefined;
  const score = pilotsScore(first);
  const minScore = MIN_SCORE_BASE + MIN_SCORE_PER_SF * tools.sf;
  const isSure = score > SURE_SCORE_RATIO * minScore;
  if (score < minScore || alternates(first) || !areThere(first, isSure)) return undefined;
  if (hasTwin(first)) return undefined;
  if (echoes.areHeard) track = matchPaths(lane, track, downTime, echoes);
  const pilots =
    (echoes.areHeard && readPilots(lane, track, downTime, { combine: echoes })) || first;

  const tracker = new Tracker(track, chips, lane.band.settings.bandwidthHz);
  let lowest = Number.POSITIVE_INFINITY;
  let highest = 0;
  for (const { used, measurement, amplitude } of pilots.all) {
    tracker.observe(used, measurement);
    lowest = Math.min(lowest, amplitude);
    highest = Math.max(highest, amplitude);
  }
  return {
    downTime,
    frequencyBins: guess.frequencyBins,
    driftBins: guess.driftBins,
    preambleLength: guess.preambleLength,
    lane,
    tracker,
    echoes,
    syncShifts: pilots.syncShifts,
    amplitude: Math.sqrt(pilots.signalPower),
    noisePower: pilots.noisePower,
    // A guess one symbol early fits nearly as well, but has a sync chirp among its down-chirps.
    merit: score - first.strayScore,
    certain: isSure && CERTAIN_AMPLITUDE_RATIO * lowest > highest,
    isAside: false,
  };
}

/** No chirp counts for much more than is typical, as one of another frame's data chirps would. */
function pilotsScore({ all }: Pilots): number {
  const scores = Array.from(all, ({ score }) => score);
  const cap = 2 * median(scores);
  return scores.reduce((sum, score) => sum + Math.min(score, cap), 0);
}
