import type { Alternative } from '@selora/detect';
import { type ComplexBuffer, copyComplexInto } from '@selora/dsp';
import { logBessel } from '@selora/dsp/internal';
import type { RankedSymbol } from '@selora/modem';
import { DATA_START } from '../acquire/fit-track.js';
import type { Lock } from '../acquire/synchronise.js';
import type { Arrival } from '../lane.js';
import { measureChirp } from '../track/measurement.js';
import type { Track } from '../track/track.js';
import { greatestLead } from './contest.js';
import { Glancer, MAX_SYMBOL_SNR } from './glancer.js';

/** How many rivals of each decision the decoder is told of. */
const ALTERNATIVES = 5;

/** Behind a lead of this many nats, one rival is enough. */
const CLEAR_LEAD = 25;

/** About this many bins of pure noise are weighed in each symbol. */
const NOISE_CANDIDATES = 8;

/** The log prior of a shift that the reduced rate does not use. */
const LOG_PRIOR_ILLEGAL = -5;

/** A decision must lead by this many nats to steer the tracker. */
const MIN_LEAD = 1;

/** A peak two thirds of a bin away leaves this part of its power in a bin. The noise must be cleared too. */
const MIN_STRADDLE = 0.2;
const STRADDLE_NOISE = 3;

/** How much of the difference each chirp's amplitude adds to the running one, on a steady channel. */
const AMPLITUDE_STEP = 0.08;

/** A peak this many times the noise's amplitude from its expected height shows a change of gain. */
const FADE_DEVIATIONS = 2.5;

/** A window holds one chirp beyond doubt if its peak has this many times the mean power... */
const SURE_PEAK_RATIO = 25;

/** ...and the frame's amplitude to within this part. */
const SURE_AMPLITUDE_ERROR = 0.25;

/** Whether a shift is one of the 4b + 1 that the reduced rate sends. */
export function isReducedShift(shift: number): boolean {
  return shift % 4 === 1;
}

/** Demodulates chirps that do not overlap, one after another, and tracks on its decisions. */
export class SymbolReader {
  /** Where the next chirp starts. */
  time: number;
  /** Of one chip, following the signal. */
  amplitude: number;
  /** The sum over the chirps so far of their power over their noise. */
  totalSnr = 0;
  readonly #glancer: Glancer;

  constructor(private readonly lock: Lock) {
    this.time = lock.downTime + DATA_START;
    this.amplitude = lock.amplitude;
    this.#glancer = new Glancer(lock);
    lock.tracker.doubtCoherence();
  }

  /** Whether the next chirp has come. */
  get arrival(): Arrival {
    return this.lock.lane.arrivalOf(this.lock.tracker.track, this.time);
  }

  /**
   * The next chirp, which must have come.
   * @param mayGlance Lets a strong and steady frame take the cheap path, which learns less of the channel.
   */
  next(reducedRate: boolean, mayGlance = false): RankedSymbol {
    const isLegal = reducedRate ? isReducedShift : undefined;
    const glance = mayGlance ? this.#glancer.read(this.time, this.amplitude, isLegal) : undefined;
    if (!glance) return this.#demodulate(reducedRate);
    this.time++;
    this.totalSnr += glance.snr;
    return glance.ranked;
  }

  /** Fills the tools' samples with the window at `time`, its echoes combined. */
  read(time: number): Track {
    const { lane, tracker, echoes } = this.lock;
    const used = lane.read(tracker.track, time);
    echoes.combine();
    return used;
  }

  /**
   * The height of a chirp's peak in the spectrum last taken: as the running amplitude has it, unless
   * even the highest peak falls short of that, as it does in a fade.
   */
  heightInSpectrum(): number {
    const { chips, tools } = this.lock.lane;
    const { peakPower, meanPower } = tools.spectrum;
    const expected = this.amplitude * chips;
    const peak = Math.sqrt(peakPower);
    const deviation = Math.sqrt(Math.max(0, meanPower - peakPower / chips));
    return peak > 0 && peak < expected - FADE_DEVIATIONS * deviation ? peak : expected;
  }

  /** Whether the next window beyond doubt holds one up-chirp of this frame's strength. */
  seesUpChirp(): boolean {
    const { lane } = this.lock;
    const { spectrum, samples } = lane.tools;
    this.read(this.time);
    spectrum.transform(samples, 0, 'up');
    const peak = spectrum.peakPower;
    const ratio = Math.sqrt(peak) / (this.amplitude * lane.chips);
    return (
      peak > SURE_PEAK_RATIO * spectrum.meanPower && Math.abs(ratio - 1) < SURE_AMPLITUDE_ERROR
    );
  }

  #demodulate(reducedRate: boolean): RankedSymbol {
    const { lane, tracker, echoes } = this.lock;
    const { chips } = lane;
    const { spectrum, correlator, samples } = lane.tools;
    const used = lane.read(tracker.track, this.time++);
    spectrum.transform(samples, 0, 'up');
    this.#glancer.noteSpectrum(used, this.amplitude);
    const uncombined = echoes.areHeard ? this.#combineEchoes() : spectrum.bins;
    const height = this.heightInSpectrum();

    // Measured in each window, so that a symbol hit by interference counts for less.
    const unexplained = spectrum.meanPower - spectrum.peakPower / chips;
    const noise = Math.max(unexplained, height ** 2 / MAX_SYMBOL_SNR);
    const ranked = this.#rank(height, noise, 1 / tracker.phaseVarianceAt(used.time));
    const belief = ({ symbol, logLikelihood }: Alternative): number =>
      logLikelihood + (reducedRate && !isReducedShift(symbol) ? LOG_PRIOR_ILLEGAL : 0);
    const believed = reducedRate ? ranked.toSorted((a, b) => belief(b) - belief(a)) : ranked;
    const chosen = believed[0];
    const shift = reducedRate ? this.#legalShiftBeside(chosen.symbol, noise) : chosen.symbol;
    const power = spectrum.power[chosen.symbol];
    this.totalSnr += power / noise;
    if (shift !== chosen.symbol || belief(chosen) - belief(believed[1]) >= MIN_LEAD) {
      const sums = correlator.correlate(shift, false);
      const chirp = { shiftFraction: shift / chips, down: false };
      tracker.observe(used, measureChirp(sums, noise, chirp));
      echoes.learn(uncombined, shift, noise);
      this.#followAmplitude(power, noise);
    }
    const best = ranked[0];
    const alternatives: Alternative[] = [];
    for (let i = 1; i < ranked.length; i++) {
      const other = ranked[i];
      const lead = Math.min(
        best.logLikelihood - other.logLikelihood,
        greatestLead(lane.tools, best, other, height, noise),
      );
      alternatives.push({ symbol: other.symbol, logLikelihood: -lead });
    }
    return { symbol: best.symbol, alternatives };
  }

  /** A peak that lies between two bins belongs to the one that the reduced rate sends. */
  #legalShiftBeside(shift: number, noise: number): number {
    const { power } = this.lock.lane.tools.spectrum;
    const legal = isReducedShift(shift - 1) ? shift - 1 : shift + 1;
    const bar = MIN_STRADDLE * power[shift] + STRADDLE_NOISE * noise;
    return isReducedShift(legal) && power[legal] > bar ? legal : shift;
  }

  /** Takes the spectrum again with the echoes combined, and returns the bins as they were. */
  #combineEchoes(): ComplexBuffer {
    const { spectrum, samples, scratch } = this.lock.lane.tools;
    this.lock.echoes.combine();
    copyComplexInto(spectrum.bins, scratch);
    spectrum.transform(samples, 0, 'up');
    return scratch;
  }

  /** Averages while the changes are those of noise, and follows at once when they are larger. */
  #followAmplitude(peakPower: number, binNoise: number): void {
    const { chips } = this.lock.lane;
    const heard = Math.sqrt(Math.max(peakPower - binNoise, peakPower / 4)) / chips;
    // A far higher peak may be another transmitter's.
    const change = Math.min(heard, 2 * this.amplitude) - this.amplitude;
    const byNoise = (FADE_DEVIATIONS ** 2 * binNoise) / (change * chips) ** 2;
    this.amplitude += change * Math.max(AMPLITUDE_STEP, 1 - byNoise || 0);
  }

  /**
   * The likeliest shifts, at least two. With A the chirp's height, σ² the noise and κ the inverse
   * variance of the phase, a bin X has the likelihood I0(|κ + 2AX/σ²|) / I0(κ). That is coherent
   * detection when κ is large, and non-coherent when it is 0.
   */
  #rank(height: number, noise: number, certainty: number): Alternative[] {
    const { chips, tools } = this.lock.lane;
    const { bins, peaks } = tools.spectrum;
    const scale = (2 * height) / noise;
    const { logOddsOfJump } = this.lock.tracker;
    const baseline = logBessel(certainty);
    const ranked: Alternative[] = [];
    const weigh = (symbol: number): void => {
      const re = scale * bins.re[symbol];
      const im = scale * bins.im[symbol];
      const logLikelihood = Math.max(
        logBessel(Math.sqrt((certainty + re) ** 2 + im * im)) - baseline,
        logBessel(Math.sqrt(re * re + im * im)) + logOddsOfJump,
      );
      let place = ranked.length;
      for (; place > 0 && logLikelihood > ranked[place - 1].logLikelihood; place--) {
        if (place <= ALTERNATIVES) ranked[place] = ranked[place - 1];
      }
      if (place <= ALTERNATIVES) ranked[place] = { symbol, logLikelihood };
    };
    const count = peaks.above(noise * Math.log(chips / NOISE_CANDIDATES));
    for (let i = 0; i < count; i++) weigh(peaks.indices[i]);
    if (ranked.length === 0) weigh(peaks.argmax());
    if (ranked.length === 1) weigh((ranked[0].symbol + 1) % chips);
    const clear = ranked[0].logLikelihood - ranked[1].logLikelihood > CLEAR_LEAD;
    return clear ? ranked.slice(0, 2) : ranked;
  }
}
