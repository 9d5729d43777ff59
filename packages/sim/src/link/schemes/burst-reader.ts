import {
  type Burst,
  createDetector,
  type Detector,
  type DetectorFactory,
  type DetectorName,
  EqualisingDetector,
  type FadedBurst,
  type SoftDetector,
} from '@selora/detect';
import {
  burstChips,
  concatComplex,
  type OverlapGrid,
  requireSymbols,
  viewComplex,
} from '@selora/dsp';
import { quote } from '@selora/dsp/spelling';
import type { ReceivedSymbol } from '@selora/modem';
import type { Link } from '../link.js';
import { entryOf, type Plugins } from '../plugins.js';
import type { Reception } from '../scheme.js';

/** Reads a burst of a reception with any detector, equalising it by its decisions where need be. */
export class BurstReader {
  readonly #grid: OverlapGrid;
  readonly #detector: Detector | SoftDetector;
  readonly #isCoherent: boolean;
  #decided = new Uint16Array(0);
  #equalising: EqualisingDetector | undefined;

  /** @param isCoherent If not, the detector has the samples as they came, whatever the channel. */
  constructor(grid: OverlapGrid, detector: Detector, isCoherent = true) {
    this.#grid = grid;
    this.#detector = detector;
    this.#isCoherent = isCoherent;
  }

  /** The answer holds until the next call: a new array would take a twentieth of a frame's time at SF7. */
  detect(reception: Reception, symbolCount: number, startChips = 0): ArrayLike<number> {
    const burst = this.#cut(reception, symbolCount, startChips);
    if ('antennas' in burst) return this.#equaliser().detect(burst);
    if (!this.#detector.detectInto) return this.#detector.detect(burst);
    if (this.#decided.length !== symbolCount) this.#decided = new Uint16Array(symbolCount);
    this.#detector.detectInto(burst, this.#decided);
    return this.#decided;
  }

  /** Soft decisions, from a detector that has them. */
  detectSoft(reception: Reception, symbolCount: number, startChips = 0): ReceivedSymbol[] {
    const detector = this.#detector;
    if (symbolCount === 0) return [];
    if (!('detectSoft' in detector))
      return Array.from(this.detect(reception, symbolCount, startChips));
    const burst = this.#cut(reception, symbolCount, startChips);
    const { symbols, alternatives } =
      'antennas' in burst ? this.#equaliser().detectSoft(burst) : detector.detectSoft(burst);
    return alternatives.map((rivals, i) => ({ symbol: symbols[i], alternatives: rivals }));
  }

  #equaliser(): EqualisingDetector {
    this.#equalising ??= new EqualisingDetector(this.#grid, this.#detector);
    return this.#equalising;
  }

  /** @param start A whole number of the steps between a path's gains. */
  #cut(reception: Reception, symbolCount: number, start: number): Burst | FadedBurst {
    const { faded, known } = reception;
    const end = start + burstChips(this.#grid, known.length + symbolCount);
    if (faded === undefined) {
      const { samples, gain, noisePower } = reception;
      const isWhole = start === 0 && end === samples.re.length;
      const part = isWhole ? samples : viewComplex(samples, start, end);
      return { samples: part, gain, known, symbolCount, noisePower };
    }
    const antennas = faded.antennas.map(({ samples, paths }) => ({
      samples: viewComplex(samples, start, end),
      paths: paths.map(({ delayChips, gains }) => ({
        delayChips,
        gains: viewComplex(gains, Math.min(start / faded.gainStepChips, gains.re.length - 1)),
      })),
    }));
    if (this.#isCoherent) return { ...faded, antennas, known, symbolCount };
    return { samples: antennas[0].samples, gain: { re: 1, im: 0 }, known, symbolCount };
  }
}

/** A reader with a detector of `@selora/detect` or of a plugin. */
export function createBurstReader(
  name: string,
  grid: OverlapGrid,
  { effort }: Link,
  plugins: Plugins,
): BurstReader {
  const factory = entryOf(plugins.detectors, name);
  const detector = factory
    ? createGuarded(name, factory, grid)
    : createDetector(name as DetectorName, grid, { effort });
  return new BurstReader(grid, detector, name !== 'non-coherent');
}

function createGuarded(name: string, factory: DetectorFactory, grid: OverlapGrid): Detector {
  const detector = factory(grid);
  if (typeof detector?.detect !== 'function') {
    throw new RangeError(`the detector ${name} must be { detect }, got ${quote(detector)}`);
  }
  return {
    detect(burst) {
      // A plugin has its own copy, so that it cannot change what other detectors see.
      const decided = detector.detect({
        ...burst,
        samples: concatComplex([burst.samples]),
        known: Uint16Array.from(burst.known),
        gain: { ...burst.gain },
      });
      if (decided?.length !== burst.symbolCount) {
        throw new RangeError(
          `the detector ${name} must return ${burst.symbolCount} symbols, got ${decided?.length}`,
        );
      }
      requireSymbols(`the answer of the detector ${name}`, decided, grid.chips);
      return decided;
    },
  };
}
