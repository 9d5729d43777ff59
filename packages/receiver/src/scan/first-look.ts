import type { ComplexBuffer } from '@selora/dsp';
import {
  type Arena,
  createPeakKernel,
  type PairAccumulation,
  type WideChirpSpectrum,
} from '@selora/dsp/internal';
import type { PeakKernel } from '@selora/dsp/kernels';

/** The part of each running sum that is left after a symbol. */
const DECAY = 0.85;

/** Where noise holds a sum of pairs. */
const NOISE_SUM = 2 / (1 - DECAY);

/** A pair's surroundings: past its own main lobe, and short of its other tone's at SF5. */
const SWELL_BINS = { from: 4, to: 28 };

/** The most that a symbol adds, in units of the noise, so that a frame's data is no preamble. */
const CAP = 8.5;

/** Noise then raises a suspect about once in two thousand symbols for each bandwidth of the strip. */
function thresholdOf(sf: number): number {
  return 24.9 + 0.55 * sf;
}

/** A suspect is examined this many windows after it is raised, when more of its preamble has come. */
const WAIT_WINDOWS = 2;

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

/** More suspects than this for each bandwidth of the strip are interference. */
const MAX_SUSPECTS_A_BANDWIDTH = 3;

/** A tone that has stayed in one bin for a few symbols. */
interface Suspect {
  readonly bin: number;
  readonly pair: number;
  /** The pair's, in the window that raised it. */
  readonly power: number;
  /** The sum of the pair's powers in the windows since. */
  laterPower: number;
  /** The window after which it is examined. */
  due: number;
  /** The last window in which it keeps its bins from raising another. */
  until: number;
}

/** Whether a closer look at the tone in `bin`, up to the end of `window`, finds a preamble. */
export type Examine = (bin: number, window: number) => boolean;

/**
 * Looks for the preambles of one bandwidth, SF and polarity in a whole strip, with one FFT a symbol.
 * However a window cuts a chirp, its two tones hold at least half its energy, so it is each pair of
 * bins 2^SF apart that has a decaying sum.
 */
export class FirstLook {
  static words(size: number): number {
    return 2 * size + 64;
  }

  readonly #spectrum: WideChirpSpectrum;
  readonly #chips: number;
  readonly #sums: Float32Array;
  readonly #peaks: PeakKernel;
  readonly #accumulation: PairAccumulation;
  #suspects: Suspect[] = [];
  #window = 0;

  /** @param recent The strip's latest samples, round a circle. They are up-chirps, if any. */
  constructor(
    arena: Arena,
    spectrum: WideChirpSpectrum,
    sf: number,
    private readonly recent: ComplexBuffer,
    private readonly examine: Examine,
  ) {
    this.#spectrum = spectrum;
    this.#chips = 2 ** sf;
    this.#sums = arena.floats(spectrum.size);
    this.#peaks = createPeakKernel(arena, this.#sums);
    this.#accumulation = { decay: DECAY, cap: CAP, threshold: thresholdOf(sf) };
    this.reset();
  }

  reset(): void {
    this.#sums.fill(NOISE_SUM);
    this.#suspects = [];
    this.#window = 0;
  }

  /** Looks at the whole symbols among the first `sampleCount` samples that it has not yet seen. */
  advance(sampleCount: number): void {
    const spectrum = this.#spectrum;
    const { size } = spectrum;
    for (; (this.#window + 1) * size <= sampleCount; this.#window++) {
      spectrum.transform(this.recent, (this.#window * size) % this.recent.re.length);
      if (spectrum.accumulatePairsInto(this.#sums, this.#accumulation)) this.#raiseSuspects();
      if (this.#suspects.length > 0) this.#examineSuspects();
    }
  }

  #raiseSuspects(): void {
    const [spectrum, chips, sums] = [this.#spectrum, this.#chips, this.#sums];
    const rising: { pair: number; power: number; rank: number }[] = [];
    for (let i = this.#peaks.above(this.#accumulation.threshold) - 1; i >= 0; i--) {
      const pair = this.#peaks.indices[i];
      const power = this.#powerOf(pair);
      if (power < (1 - DECAY) * sums[pair]) continue;
      rising.push({ pair, power, rank: sums[pair] + TIE_BREAK * power });
    }
    const room = (MAX_SUSPECTS_A_BANDWIDTH * spectrum.size) / chips;
    const due = this.#window + WAIT_WINDOWS;
    for (const { pair, power } of rising.sort((a, b) => b.rank - a.rank)) {
      if (this.#suspects.length >= room) return;
      if (this.#suspects.some((suspect) => this.#explains(suspect, pair, power))) continue;
      if (sums[pair] < this.#accumulation.threshold * this.#swellAround(pair)) continue;
      this.#suspects.push({
        bin: this.#strongerOf(pair),
        pair,
        power,
        laterPower: 0,
        due,
        until: due,
      });
    }
  }

  #powerOf(pair: number): number {
    return this.#spectrum.powerAt(pair) + this.#spectrum.powerAt(pair + this.#chips);
  }

  /** Whether a pair owes its sum to a tone that is already known. */
  #explains({ bin, power }: Suspect, pair: number, pairPower: number): boolean {
    const apart = Math.min(this.#binsApart(bin, pair), this.#binsApart(bin, pair + this.#chips));
    // The sidelobes of half a window's tone are under the noise beyond about this.
    const skirtBins = 2 + Math.sqrt(power) / 3;
    return apart <= 1 || (apart <= skirtBins && pairPower < SKIRT_PART * power);
  }

  /** How far the sums near a pair stand above those of noise. Chirps of other slopes lift many at once. */
  #swellAround(pair: number): number {
    const sums = this.#sums;
    const mask = sums.length - 1;
    let total = 0;
    for (let apart = SWELL_BINS.from; apart < SWELL_BINS.to; apart++) {
      total += sums[(pair - apart) & mask] + sums[(pair + apart) & mask];
    }
    return total / (2 * (SWELL_BINS.to - SWELL_BINS.from) * NOISE_SUM);
  }

  #binsApart(a: number, b: number): number {
    const mask = this.#spectrum.size - 1;
    return Math.min((a - b) & mask, (b - a) & mask);
  }

  /** Each of a pair's tones is also in the pair on its other side, where it is alone. */
  #strongerOf(pair: number): number {
    const [spectrum, chips] = [this.#spectrum, this.#chips];
    const mask = spectrum.size - 1;
    const lower = this.#sums[(pair - chips) & mask] + TIE_BREAK * spectrum.powerAt(pair);
    const upper = this.#sums[(pair + chips) & mask] + TIE_BREAK * spectrum.powerAt(pair + chips);
    return lower >= upper ? pair : (pair + chips) & mask;
  }

  #examineSuspects(): void {
    const window = this.#window;
    for (const suspect of this.#suspects) {
      const { bin, pair, power, due } = suspect;
      if (window > due - WAIT_WINDOWS) suspect.laterPower += this.#powerOf(pair);
      if (window !== due) continue;
      const hasStopped =
        power > LOUD_POWER && suspect.laterPower < WAIT_WINDOWS * LASTING_PART * power;
      if (!hasStopped && this.examine(bin, window)) suspect.until += REST_WINDOWS;
    }
    this.#suspects = this.#suspects.filter(({ until }) => until > window);
  }
}
