import { chirpScheme } from './chirp-scheme.js';
import { peakOf } from './chirps.js';

/**
 * After SSK-LoRa, slope-shift keying (doi:10.1109/JIOT.2020.3004318). One more bit chooses an
 * up-chirp or a down-chirp, and the detector takes the highest peak of both spectra.
 */
export const ssk = chirpScheme(({ sf }) => ({
  fieldBits: [sf, 1],
  meanPower: 1,
  send([bin, isDown], symbol, chirps) {
    chirps.add(symbol, { slope: isDown ? -1 : 1, bin });
  },
  read(symbol, chirps, isCoherent) {
    const [up, down] = [1, -1].map((slope) => peakOf(chirps.scores(symbol, slope, isCoherent)));
    return down.score > up.score ? [down.bin, 1] : [up.bin, 0];
  },
}));
