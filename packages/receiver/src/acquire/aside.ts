import { median } from '../median.js';
import { powerOf } from '../track/measurement.js';
import { movedTrack } from '../track/track.js';
import { UP_STARTS } from './fit-track.js';
import type { Lock } from './synchronise.js';

/** The last up-chirps, which the history still holds after a header. */
const STARTS = UP_STARTS.slice(-4);

/** Below this many samples a chip, what lies outside the band is only an alias of what lies inside. */
const MIN_SAMPLES_PER_CHIP = 1.5;

/** A loud neighbour lifts a half too, but as noise, which passes this once in thirty chirps. */
const MIN_TONE_RATIO = 3.5;

/** One half of one chirp. */
interface Half {
  /** Of its correlation. */
  readonly power: number;
  /** What that would be if all in it were noise. */
  readonly noise: number;
}

/**
 * Whether a lock is on a frame half a bandwidth away. Half of each such chirp crosses this band, on
 * a line that a frame here would also lie on, half a symbol apart. Its header often passes, and its
 * bytes are wrong. An echo may empty half a band too, so the test is that the line goes on outside.
 */
export function liesAside(lock: Lock): boolean {
  const { sampleRateHz, bandwidthHz } = lock.lane.band.settings;
  if (sampleRateHz < MIN_SAMPLES_PER_CHIP * bandwidthHz) return false;
  const inside = measureHalves(lock, 0).map((halves) => median(halves.map(({ power }) => power)));
  const isChirp = ({ power, noise }: Half): boolean =>
    power > Math.min(...inside) && power > MIN_TONE_RATIO * noise;
  const outside = [measureHalves(lock, -1)[0], measureHalves(lock, 1)[1]];
  // A neighbour's data may fall on the line once or twice.
  return outside.some((halves) => halves.filter(isChirp).length >= STARTS.length - 1);
}

/** The earlier and the later halves of the chirps of a frame that lies `moved` half bandwidths up. */
function measureHalves({ lane, tracker, downTime }: Lock, moved: number): Half[][] {
  const { chips, tools } = lane;
  const track = movedTrack(tracker.track, { frequencyBins: (moved * chips) / 2 });
  const sides: Half[][] = [[], []];
  for (const start of STARTS) {
    lane.read(track, downTime + start + moved / 2, 'rough');
    for (const [i, halves] of sides.entries()) {
      const sums = tools.correlator.correlate(0, false, (i * chips) / 2, ((i + 1) * chips) / 2);
      halves.push({ power: powerOf(sums.plain), noise: sums.energy });
    }
  }
  return sides;
}
