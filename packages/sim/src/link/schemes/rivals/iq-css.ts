import { chirpScheme } from './chirp-scheme.js';
import { peakOf } from './chirps.js';

/**
 * After IQ-CSS (de Almeida et al.). Two chirps are sent at once, a quarter turn apart, and are read
 * from the real and the imaginary part of one spectrum. They do not disturb each other.
 */
export const iqCss = chirpScheme(
  ({ sf }) => ({
    fieldBits: [sf, sf],
    meanPower: 2,
    send([inPhase, quadrature], symbol, chirps) {
      chirps.add(symbol, { slope: 1, bin: inPhase });
      chirps.add(symbol, { slope: 1, bin: quadrature, weight: { re: 0, im: 1 } });
    },
    read(symbol, chirps) {
      const { re, im } = chirps.spectrum(symbol, 1);
      return [peakOf(re).bin, peakOf(im).bin];
    },
  }),
  { needsPhase: true },
);
