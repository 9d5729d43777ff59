// A carrier that drifts, as a satellite's does, moves a preamble's tone from bin to bin.
import type { Lane } from '../lane.js';
import { carrierTrack } from '../track/track.js';
import { fitLine, PROFILE_STEP, toneProfile } from './tone-profile.js';

/** An overhead pass at 400 km gives 400 Hz a second at 868 MHz. */
const MAX_DRIFT_HZ_PER_SECOND = 500;

/** Beyond this, in bins a symbol, the drift smears each chirp's own peak. */
const MAX_DRIFT_BINS = 1.1;

/** A tone that moves by less stays in its bin for long enough to be seen there. */
const STEADY_DRIFT_BINS = 0.2;

/** How many symbols before the latest a line runs through. */
const EARLIER_SYMBOLS = 5;

/** The slopes tried differ by this, so that one of them stays within a bin of any tone. */
const SLOPE_STEP_BINS = 0.15;

/** A line starts from a peak of this power, in units of the noise. */
const MIN_PEAK = 6;

/** The most that one symbol adds to a line: one or two loud ones are no preamble. */
const CAP = 8;

/** A peak above this is scaled down to it, so that its skirts do not fill the bins around it. */
const MAX_PEAK = 24;

/** Three symbols at the cap reach this, and noise alone does once in about a thousand symbols. */
const THRESHOLD = 24;

/** A slope must explain this much more power than a level line does, or it is taken for noise. */
const MIN_SLOPE_GAIN = 1.1;

/** How far a sighting's own slope and place may be off, in bins. */
const SLOPE_ERROR_BINS = 0.5;
const PLACE_ERROR_BINS = 1.5;

/** The fastest drift that is looked for, in bins a symbol. */
export function maxDriftBinsOver(symbolSeconds: number): number {
  return Math.min(MAX_DRIFT_BINS, MAX_DRIFT_HZ_PER_SECOND * symbolSeconds ** 2);
}

export function maxDriftBins({ chips, band }: Lane): number {
  return maxDriftBinsOver(chips / band.settings.bandwidthHz);
}

/** Whether a lane's symbols are so long that a drifting tone never stays in one bin. */
export function canOutrunScanner(lane: Lane): boolean {
  return maxDriftBins(lane) > STEADY_DRIFT_BINS;
}

/** Looks back from each peak of a lane's latest spectrum, along every slope, for more peaks. */
export class DriftWatch {
  /** The latest first. */
  readonly #earlier: { readonly power: Float32Array; scale: number }[];
  readonly #steps: number;

  constructor(private readonly lane: Lane) {
    this.#earlier = Array.from({ length: EARLIER_SYMBOLS }, () => ({
      power: new Float32Array(lane.chips),
      scale: 0,
    }));
    this.#steps = Math.ceil(maxDriftBins(lane) / SLOPE_STEP_BINS);
  }

  reset(): void {
    for (const spectrum of this.#earlier) spectrum.scale = 0;
  }

  /** Takes in the lane's spectrum, and returns the best line that ends in it, if one stands out. */
  watch(margin: number): { index: number; slopeBins: number } | undefined {
    const { power, peaks, meanPower, peakPower } = this.lane.tools.spectrum;
    const earlier = this.#earlier;
    const last = power.length - 1;
    const unit = Math.max(meanPower, peakPower / MAX_PEAK);
    const scale = Number.isFinite(1 / unit) ? 1 / unit : 0;
    let best: { index: number; slopeBins: number } | undefined;
    let bestSum = THRESHOLD + margin;
    for (let i = scale > 0 ? peaks.above(MIN_PEAK * unit) - 1 : -1; i >= 0; i--) {
      const index = peaks.indices[i];
      if (!this.#mayPass(index, bestSum)) continue;
      for (let step = -this.#steps; step <= this.#steps; step++) {
        const slopeBins = step * SLOPE_STEP_BINS;
        let sum = 0;
        for (let back = 0; back < earlier.length; back++) {
          const bin = Math.floor(index - slopeBins * (back + 1));
          const then = earlier[back];
          const peak = Math.max(then.power[bin & last], then.power[(bin + 1) & last]);
          sum += Math.min(CAP, then.scale * peak);
        }
        if (sum <= bestSum) continue;
        best = { index, slopeBins };
        bestSum = sum;
      }
    }
    const oldest = earlier.splice(-1)[0];
    oldest.power.set(power);
    oldest.scale = scale;
    earlier.unshift(oldest);
    return best;
  }

  /** Whether any line that ends in a bin could pass a sum. It rules out nearly every peak of noise. */
  #mayPass(index: number, bar: number): boolean {
    const earlier = this.#earlier;
    let sum = 0;
    for (let back = 0; back < earlier.length; back++) {
      const { power, scale } = earlier[back];
      const reach = Math.ceil(this.#steps * SLOPE_STEP_BINS * (back + 1));
      let peak = 0;
      for (let bin = index - reach; bin <= index + reach + 1; bin++) {
        const value = power[bin & (power.length - 1)];
        if (value > peak) peak = value;
      }
      sum += Math.min(CAP, scale * peak);
      const most = sum + CAP * (earlier.length - 1 - back);
      if (most <= bar) return false;
    }
    return true;
  }
}

/** The drift of a tone that lies near bin 0 in the window at `time`, from the windows before it. */
export function measureDrift(lane: Lane, time: number, roughBins: number): number {
  if (!canOutrunScanner(lane)) return 0;
  const track = carrierTrack(time + 0.5, 0, roughBins);
  const profiles = Array.from({ length: EARLIER_SYMBOLS }, (_, i) => {
    lane.read(track, time + 1 - EARLIER_SYMBOLS + i, 'rough');
    return toneProfile(lane.tools, false).power;
  });
  const reach = PLACE_ERROR_BINS / PROFILE_STEP;
  const line = fitLine(profiles, reach, SLOPE_ERROR_BINS);
  const isLevel =
    roughBins === 0 && line.power < MIN_SLOPE_GAIN * fitLine(profiles, reach, 0).power;
  return isLevel ? 0 : roughBins + line.slopeBins;
}
