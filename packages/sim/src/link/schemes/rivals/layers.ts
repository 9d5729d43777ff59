import type { Keying } from './chirp-scheme.js';
import { peakOf, powerOfSlopes } from './chirps.js';

/** One chirp of each slope at once. Each is read from its own spectrum, with the others as noise. */
export function layers(sf: number, slopes: readonly number[]): Keying {
  return {
    fieldBits: slopes.map(() => sf),
    meanPower: powerOfSlopes(slopes.length, sf),
    send(bins, symbol, chirps) {
      for (const [layer, slope] of slopes.entries())
        chirps.add(symbol, { slope, bin: bins[layer] });
    },
    read: (symbol, chirps, isCoherent) =>
      slopes.map((slope) => peakOf(chirps.scores(symbol, slope, isCoherent)).bin),
  };
}
