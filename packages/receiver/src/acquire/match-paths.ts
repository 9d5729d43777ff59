import type { Lane } from '../lane.js';
import { type Echoes, echoReachChips } from '../track/echoes.js';
import { movedTrack, type Track } from '../track/track.js';
import { vertexOf } from '../vertex.js';
import { DOWN_STARTS } from './fit-track.js';

/** The down-chirps' spectrum is taken at so many points a bin. */
const POINTS_PER_BIN = 4;

/** A match must beat the track's own by this ratio, or noise would often move a good track. */
const MIN_IMPROVEMENT = 1.05;

/**
 * With echoes, the up-chirps' strongest peak may belong to one path and the down-chirps' to another,
 * which reads as a carrier offset. The down-chirps' spectrum is the mirror image of the up-chirps',
 * so this slides one along the other, and corrects the track by where they match.
 */
export function matchPaths(lane: Lane, track: Track, downTime: number, echoes: Echoes): Track {
  const { chips } = lane;
  const { spectrum, samples } = lane.tools;
  const moved = (bins: number): Track =>
    movedTrack(track, { frequencyBins: bins / 2, delayChips: bins / 2 });
  const powers = Array.from({ length: POINTS_PER_BIN }, (_, part) => {
    const sum = new Float32Array(chips);
    for (const start of DOWN_STARTS) {
      lane.read(moved(part / POINTS_PER_BIN), downTime + start);
      spectrum.transform(samples, 0, 'down');
      for (let bin = 0; bin < chips; bin++) sum[bin] += spectrum.power[bin];
    }
    return sum;
  });
  const delays = echoes.delaysChips;
  const matchAt = (point: number): number => {
    const bin = Math.floor(point / POINTS_PER_BIN);
    const power = powers[point - bin * POINTS_PER_BIN];
    return delays.reduce(
      (sum, delay) => sum + Math.sqrt(echoes.shareAt(delay) * power[(bin + delay) & (chips - 1)]),
      0,
    );
  };
  const reach = echoReachChips(chips) * POINTS_PER_BIN;
  let [best, bestMatch] = [0, MIN_IMPROVEMENT * matchAt(0)];
  for (let point = -reach; point <= reach; point++) {
    const match = matchAt(point);
    if (match > bestMatch) [best, bestMatch] = [point, match];
  }
  if (best === 0) return track;
  return moved((best + vertexOf(matchAt(best - 1), bestMatch, matchAt(best + 1))) / POINTS_PER_BIN);
}
