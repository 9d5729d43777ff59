import type { BackendOptions, ComplexBuffer, OverlapGrid } from '@selora/dsp';
import type { Alternative, Detector, SoftDecisions, SoftDetector } from '../detector.js';
import { type EqualisedBurst, Equaliser } from './equaliser.js';
import { type FadedBurst, reachChips } from './faded-burst.js';

/** Nearly all that feedback gains comes in its first two rounds. */
const MAX_FEEDBACK_ROUNDS = 4;

/**
 * Lets any detector read a burst that has crossed echoes, motion or several antennas, when the
 * channel is known. It equalises, detects, and feeds the decisions back to the {@link Equaliser} for
 * as long as that explains the samples better. Soft decisions are weighted by each slot's own noise,
 * so that a code can bridge a fade.
 */
export class EqualisingDetector {
  readonly #equaliser: Equaliser;

  constructor(
    readonly grid: OverlapGrid,
    private readonly detector: Detector | SoftDetector,
    options?: BackendOptions,
  ) {
    this.#equaliser = new Equaliser(grid, options);
  }

  /** @param guess All the unknown symbols, to start from. */
  detect(burst: FadedBurst, guess?: ArrayLike<number>): ArrayLike<number> {
    return this.#iterate(burst, guess ?? this.#firstGuess(burst)).symbols;
  }

  /** A detector with no soft output gives no alternatives. */
  detectSoft(burst: FadedBurst, guess = this.#firstGuess(burst)): SoftDecisions {
    const { detector } = this;
    if (!('detectSoft' in detector)) {
      const symbols = Uint16Array.from(this.detect(burst, guess));
      return { symbols, alternatives: Array.from(symbols, () => []) };
    }
    const equalised = isOneGain(burst)
      ? this.#equaliser.equalise(burst, guess)
      : this.#iterate(burst, guess).equalised;
    return weighByNoise(detector.detectSoft(equalised), equalised, this.grid.chips);
  }

  #firstGuess(burst: FadedBurst): ArrayLike<number> {
    return this.detector.detect(this.#equaliser.equalise(burst));
  }

  /** The best symbols found, and the burst as equalised with their help. */
  #iterate(
    burst: FadedBurst,
    guess: ArrayLike<number>,
  ): { symbols: ArrayLike<number>; equalised: EqualisedBurst } {
    let best = { symbols: guess, equalised: this.#equaliser.equalise(burst, guess) };
    for (let round = 0; round < MAX_FEEDBACK_ROUNDS; round++) {
      const symbols = this.detector.detect(best.equalised);
      if (Array.from(symbols).every((symbol, i) => symbol === best.symbols[i])) break;
      const equalised = this.#equaliser.equalise(burst, symbols);
      if (equalised.misfitPower >= best.equalised.misfitPower) break;
      best = { symbols, equalised };
    }
    return best;
  }
}

/** Within this ratio of powers, a flat channel gives the same equalised samples for any guess. */
const STEADY_POWER_RATIO = 1.25;

function isOneGain(burst: FadedBurst): boolean {
  const isSteady = ({ re, im }: ComplexBuffer): boolean => {
    const powers = re.map((value, i) => value ** 2 + im[i] ** 2).sort();
    return powers[powers.length - 1] <= STEADY_POWER_RATIO * powers[0];
  };
  return (
    reachChips(burst) === 0 &&
    burst.antennas.every(({ paths }) => paths.length === 1 && isSteady(paths[0].gains))
  );
}

/** A decision that leads by more nats than this needs no rival to show its doubt. */
const CERTAIN_LEAD = 30;

/**
 * The detector took one noise power for all slots, and this gives each its own. In a deep fade the
 * equalised samples hold little but the guess, which so has no rival. The next symbol then stands
 * for all the others, as far behind as an unrelated chirp is on average: the symbol's SNR.
 */
function weighByNoise(
  { symbols, alternatives }: SoftDecisions,
  { noisePower, slotNoisePowers }: EqualisedBurst,
  chips: number,
): SoftDecisions {
  const weighted = Array.from(alternatives, (rivals, slot) => {
    const symbolSnr = chips / slotNoisePowers[slot];
    if (rivals.length === 0 && symbolSnr < CERTAIN_LEAD) {
      return [{ symbol: (symbols[slot] + 1) % chips, logLikelihood: -symbolSnr }];
    }
    const scaled: Alternative[] = [];
    for (const { symbol, logLikelihood } of rivals) {
      scaled.push({ symbol, logLikelihood: (logLikelihood * noisePower) / slotNoisePowers[slot] });
    }
    return scaled;
  });
  return { symbols, alternatives: weighted };
}
