import type { RankedSymbol } from '@selora/modem';
import type { Lock } from '../acquire/synchronise.js';
import { measureChirp } from '../track/measurement.js';
import type { Track } from '../track/track.js';
import { wrap } from '../wrap.js';

/** No symbol is trusted beyond this SNR. */
export const MAX_SYMBOL_SNR = 200;

/** A peak must have this power over the noise. That is 6 dB more than a decision needs. */
const MIN_SNR = 40;

/** Its amplitude must lie within this ratio of the frame's. */
const MAX_AMPLITUDE_RATIO = 1.4;

/** Errors of timing and carrier spread a chirp over this many bins on each side... */
const SKIRT_BINS = 2;

/** ...which may each hold this part of its power. */
const MAX_SKIRT_PART = 1 / 4;

/** A bin further off is another signal's if it has this part, and stands out of the noise. */
const MAX_RIVAL_PART = 1 / 16;

/** Noise passes ln M times its mean power by this much in one window of 150. */
const NOISE_MARGIN = 5;

/** So many repeats of a bin may be a louder frame's preamble, whose height the reader has taken for its own. */
const PREAMBLE_REPEATS = 2;

/** A frame is steady after this many clear chirps in a row. */
const STEADY_RUN = 3;

/** The tracker is steered at least this often. A radio's errors grow with time, not with symbols. */
const STEERING_CHIPS = 768;

export interface Glance {
  readonly ranked: RankedSymbol;
  /** The chirp's power over its noise. */
  readonly snr: number;
}

/**
 * The cheap path through a frame that is strong and steady: a short filter, the highest bin, and
 * the tracker only now and then. A chirp is clear if its peak has the usual height and stands alone,
 * far above the noise. Any other is left to the `SymbolReader`, the plain twin of this path, and so
 * are those after it until the frame is steady again.
 */
export class Glancer {
  #clearRun = 0;
  #runStart = 0;
  #lastPeak = -1;
  /** How many clear peaks in a row have lain where the one before did. */
  #repeats = 0;

  constructor(private readonly lock: Lock) {}

  /** Takes note of a chirp that was read with care, whose spectrum the tools hold. */
  noteSpectrum(used: Track, amplitude: number): void {
    if (this.lock.echoes.areHeard || this.#clearPeak(amplitude) < 0) this.#clearRun = 0;
    else this.#extendRun(used);
  }

  /** The chirp at `start`, if the frame is steady and this one is clear, and of a legal shift. */
  read(start: number, amplitude: number, isLegal?: (shift: number) => boolean): Glance | undefined {
    if (this.#clearRun < STEADY_RUN) return undefined;
    const { lane, tracker } = this.lock;
    const { chips } = lane;
    const { spectrum, correlator, samples } = lane.tools;
    const { track } = tracker;
    const used = lane.read(track, start, 'quick');
    spectrum.transform(samples, 0, 'up');
    const symbol = this.#clearPeak(amplitude);
    if (symbol < 0 || isLegal?.(symbol) === false) {
      this.#clearRun = 0;
      return undefined;
    }
    this.#extendRun(used);
    const noise = Math.max(this.#binNoise(), spectrum.peakPower / MAX_SYMBOL_SNR);
    if (Math.round(used.time - track.time) * chips >= STEERING_CHIPS) {
      const chirp = { shiftFraction: symbol / chips, down: false };
      tracker.observe(used, measureChirp(correlator.correlate(symbol, false), noise, chirp));
    }
    const snr = spectrum.peakPower / noise;
    // No rival has more than half the peak's amplitude, which leaves a lead of the SNR or more.
    const alternatives = [{ symbol: (symbol + 1) & (chips - 1), logLikelihood: -snr }];
    return { ranked: { symbol, alternatives }, snr };
  }

  /** Tells the scanner too, which then need not take the same spectra again. */
  #extendRun({ time }: Track): void {
    if (this.#clearRun++ === 0) this.#runStart = time - 0.5;
    if (this.#clearRun < STEADY_RUN) return;
    const { clear } = this.lock.lane;
    clear.from = this.#runStart;
    clear.until = time + 0.5;
  }

  #binNoise(): number {
    const { chips, tools } = this.lock.lane;
    return tools.spectrum.meanPower - tools.spectrum.peakPower / chips;
  }

  /** The bin of the peak in the tools' spectrum if the chirp is clear, or else -1. */
  #clearPeak(amplitude: number): number {
    const { chips, tools } = this.lock.lane;
    const { peakPower, power, peaks } = tools.spectrum;
    const noise = this.#binNoise();
    const ratio = Math.sqrt(peakPower) / (amplitude * chips);
    const isUsual = ratio < MAX_AMPLITUDE_RATIO && ratio > 1 / MAX_AMPLITUDE_RATIO;
    if (!(isUsual && peakPower > MIN_SNR * noise)) return -1;
    const skirtBar = MAX_SKIRT_PART * peakPower;
    const noiseBar = (tools.sf * Math.LN2 + NOISE_MARGIN) * noise;
    const count = peaks.above(Math.min(skirtBar, Math.max(MAX_RIVAL_PART * peakPower, noiseBar)));
    let peak = -1;
    for (let i = 0; i < count; i++) {
      if (power[peaks.indices[i]] < skirtBar) continue;
      if (peak >= 0) return -1;
      peak = peaks.indices[i];
    }
    for (let i = 0; i < count; i++) {
      if (Math.abs(wrap(peaks.indices[i] - peak, chips)) > SKIRT_BINS) return -1;
    }
    this.#repeats = Math.abs(wrap(peak - this.#lastPeak, chips)) <= 1 ? this.#repeats + 1 : 0;
    this.#lastPeak = peak;
    return this.#repeats < PREAMBLE_REPEATS ? peak : -1;
  }
}
