import {
  type Arena,
  type CoarseBuffer,
  PairSums,
  type WideChirpSpectrum,
} from '@selora/dsp/internal';
import { driftsOf, sizeOf, type Watch } from './plan.js';

/** The part of each running sum that is left after a symbol. */
const DECAY = 54 / 64;

/** A pair's surroundings: past its own main lobe, and short of its other tone's at SF5. */
const SURROUNDING_BINS = { from: 4, to: 28 };

/** A pair with this many times the power of its surroundings is a tone, and they are its skirts. */
const PEAK_RATIO = 20;

/** The most that a symbol adds, in units of the noise, so that a frame's data is no preamble. */
const CAP = 8.5;

/** Noise then raises a suspect about once in two thousand symbols for each bandwidth of the strip. */
function thresholdOf(sf: number): number {
  return 24.6 + 0.55 * sf;
}

/** A suspect is examined this many windows after it is raised, when more of its preamble has come. */
export const WAIT_WINDOWS = 2;

/** A tone that has had its answer is left alone for this many windows: about the rest of a preamble. */
const REST_WINDOWS = 6;

/** A preamble this loud is raised by its fifth chirp, so if it does not go on, it was data. */
const LOUD_POWER = 20;

/** To go on is to keep this part of the power. */
const LASTING_PART = 1 / 4;

/** Capped sums tie, so this part of the latest window's power is added to choose among them. */
const TIE_BREAK = 0.25;

/** Near a suspect, a peak under this part of its power is its skirt, and not another sender. */
const SKIRT_PART = 1 / 3;

/** The sidelobes of half a window's tone are under the noise beyond about this many bins. */
function skirtBinsOf(power: number): number {
  return 2 + Math.sqrt(power) / 3;
}

/** More suspects than this for each bandwidth of the strip are interference. */
const MAX_SUSPECTS_A_BANDWIDTH = 3;

/** Sums that move along the bins as a drifting tone does, by so many a window. Most stand still. */
interface Follower {
  readonly driftBins: number;
  readonly sums: PairSums;
}

/** A pair of bins whose sum has reached the threshold. */
interface Rise {
  readonly follower: Follower;
  /** Its lower bin. */
  readonly pair: number;
  /** In the window where it rose. */
  readonly power: number;
  readonly rank: number;
}

/** A tone that has stayed in one bin, or on one slope, for a few symbols. */
interface Suspect extends Rise {
  /** The stronger of the pair. */
  readonly bin: number;
  /** The window that raised it. */
  readonly window: number;
  /** The sum of the pair's powers in the windows since. */
  laterPower: number;
  /** The last window in which it keeps its bins from raising another. */
  until: number;
}

/** Whether a closer look finds a preamble, for the tone that was in `bin` when `window` raised it. */
export type Examine = (bin: number, window: number) => boolean;

/**
 * Looks for the preambles of one bandwidth, SF and polarity in a whole strip, with one FFT a symbol.
 * However a window cuts a chirp, its two tones hold at least half its energy, so it is each pair of
 * bins 2^SF apart that has a decaying sum.
 */
export class FirstLook {
  static words(watch: Watch): number {
    return driftsOf(watch).length * PairSums.words(sizeOf(watch));
  }

  readonly #followers: readonly Follower[];
  readonly #threshold: number;
  readonly #rises: Rise[] = [];
  #suspects: Suspect[] = [];
  #window = 0;

  /** @param recent The strip's latest samples, round a circle. They are up-chirps, if any. */
  constructor(
    arena: Arena,
    watch: Watch,
    private readonly spectrum: WideChirpSpectrum,
    private readonly recent: CoarseBuffer,
    private readonly examine: Examine,
  ) {
    this.#threshold = thresholdOf(watch.sf);
    const accumulation = { decay: DECAY, cap: CAP, threshold: this.#threshold };
    this.#followers = driftsOf(watch).map((driftBins) => ({
      driftBins,
      sums: new PairSums(arena, spectrum, accumulation),
    }));
  }

  reset(): void {
    for (const { sums } of this.#followers) sums.reset();
    this.#suspects = [];
    this.#window = 0;
  }

  /** Looks at the whole symbols among the first `sampleCount` samples that it has not yet seen. */
  advance(sampleCount: number): void {
    const { spectrum, recent } = this;
    const { size } = spectrum;
    let offset = (this.#window * size) % recent.re.length;
    for (; (this.#window + 1) * size <= sampleCount; this.#window++) {
      spectrum.transform(recent, offset);
      offset = (offset + size) & (recent.re.length - 1);
      for (const follower of this.#followers) this.#accumulate(follower);
      if (this.#rises.length > 0) this.#raiseSuspects();
      if (this.#suspects.length > 0) this.#examineSuspects();
    }
  }

  #accumulate(follower: Follower): void {
    const { driftBins, sums } = follower;
    for (let i = sums.add(Math.round(driftBins * this.#window)) - 1; i >= 0; i--) {
      const pair = sums.foundAt(i);
      const power = this.#powerOf(pair);
      const sum = sums.sumAt(pair);
      if (power < (1 - DECAY) * sum || this.#isExplained(pair, power)) continue;
      this.#rises.push({ follower, pair, power, rank: sum + TIE_BREAK * power });
    }
  }

  #raiseSuspects(): void {
    const window = this.#window;
    const room = (MAX_SUSPECTS_A_BANDWIDTH * this.spectrum.size) / this.spectrum.chips;
    for (const rise of this.#rises.splice(0).sort((a, b) => b.rank - a.rank)) {
      if (this.#suspects.length >= room) return;
      const { follower, pair, power, rank } = rise;
      if (this.#isExplained(pair, power) || !this.#standsOut(rise)) continue;
      const [bin, until] = [this.#strongerOf(rise), window + WAIT_WINDOWS];
      this.#suspects.push({ follower, pair, power, rank, bin, window, laterPower: 0, until });
    }
  }

  /** Chirps of other slopes lift many sums at once, so the threshold rises with those around. */
  #standsOut({ follower: { sums }, pair, power }: Rise): boolean {
    const swell = meanAround(pair, (other) => sums.sumAt(other)) / sums.noiseSum;
    if (sums.sumAt(pair) >= this.#threshold * swell) return true;
    return (
      power > LOUD_POWER && power > PEAK_RATIO * meanAround(pair, (other) => this.#powerOf(other))
    );
  }

  #powerOf(pair: number): number {
    const { spectrum } = this;
    return spectrum.powerAt(pair) + spectrum.powerAt(pair + spectrum.chips);
  }

  /** How many bins a suspect has moved since it was raised. */
  #movedBins({ follower, window }: Suspect): number {
    return Math.round(follower.driftBins * (this.#window - window));
  }

  /** Whether a pair owes its sum to a tone that is already known. */
  #isExplained(pair: number, power: number): boolean {
    const { chips } = this.spectrum;
    for (const suspect of this.#suspects) {
      const bin = suspect.bin + this.#movedBins(suspect);
      const apart = Math.min(this.#binsApart(bin, pair), this.#binsApart(bin, pair + chips));
      if (apart <= 1) return true;
      if (power < SKIRT_PART * suspect.power && apart <= skirtBinsOf(suspect.power)) return true;
    }
    return false;
  }

  #binsApart(a: number, b: number): number {
    const mask = this.spectrum.size - 1;
    return Math.min((a - b) & mask, (b - a) & mask);
  }

  /** Each of a pair's tones is also in the pair on its other side, where it is alone. */
  #strongerOf({ follower: { sums }, pair }: Rise): number {
    const { spectrum } = this;
    const { chips, size } = spectrum;
    const lower = sums.sumAt(pair - chips) + TIE_BREAK * spectrum.powerAt(pair);
    const upper = sums.sumAt(pair + chips) + TIE_BREAK * spectrum.powerAt(pair + chips);
    return lower >= upper ? pair : (pair + chips) & (size - 1);
  }

  #examineSuspects(): void {
    let kept = 0;
    for (const suspect of this.#suspects) {
      const waited = this.#window - suspect.window;
      if (waited > 0) suspect.laterPower += this.#powerOf(suspect.pair + this.#movedBins(suspect));
      if (waited === WAIT_WINDOWS && !hasStopped(suspect)) {
        if (this.examine(suspect.bin, suspect.window)) suspect.until += REST_WINDOWS;
      }
      if (suspect.until > this.#window) this.#suspects[kept++] = suspect;
    }
    if (kept < this.#suspects.length) this.#suspects.length = kept;
  }
}

/** The mean of some measure of the pairs around one. */
function meanAround(pair: number, measureAt: (pair: number) => number): number {
  let total = 0;
  for (let apart = SURROUNDING_BINS.from; apart < SURROUNDING_BINS.to; apart++) {
    total += measureAt(pair - apart) + measureAt(pair + apart);
  }
  return total / (2 * (SURROUNDING_BINS.to - SURROUNDING_BINS.from));
}

function hasStopped({ power, laterPower }: Suspect): boolean {
  return power > LOUD_POWER && laterPower < WAIT_WINDOWS * LASTING_PART * power;
}
