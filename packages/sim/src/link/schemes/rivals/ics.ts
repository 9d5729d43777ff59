import type { ComplexBuffer } from '@selora/dsp';
import { chirpScheme } from './chirp-scheme.js';
import { peakOf } from './chirps.js';

/**
 * After ICS-LoRa, interleaved chirp spreading (doi:10.1109/JIOT.2019.2892294). One more bit says
 * whether the chirp is interleaved, and the detector takes the highest peak with and without.
 * The interleaver here swaps the second and third quarters; the paper's may differ.
 */
export const ics = chirpScheme(({ sf }) => ({
  fieldBits: [sf, 1],
  meanPower: 1,
  send([bin, isInterleaved], symbol, chirps) {
    chirps.add(symbol, { slope: 1, bin });
    if (isInterleaved) swapMiddleQuarters(symbol);
  },
  read(symbol, chirps, isCoherent) {
    const plain = peakOf(chirps.scores(symbol, 1, isCoherent));
    swapMiddleQuarters(symbol);
    const swapped = peakOf(chirps.scores(symbol, 1, isCoherent));
    return swapped.score > plain.score ? [swapped.bin, 1] : [plain.bin, 0];
  },
}));

function swapMiddleQuarters({ re, im }: ComplexBuffer): void {
  const quarter = re.length / 4;
  for (const part of [re, im]) {
    const second = part.slice(quarter, 2 * quarter);
    part.copyWithin(quarter, 2 * quarter, 3 * quarter);
    part.set(second, 2 * quarter);
  }
}
