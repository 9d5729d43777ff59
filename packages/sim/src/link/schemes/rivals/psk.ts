import { chirpScheme } from './chirp-scheme.js';

/**
 * After PSK-LoRa ("A Novel Modulation for IoT: PSK-LoRa"). The chirp starts at one of `phases`
 * phases, which are Gray-coded. The detector takes the bin and phase that correlate best.
 */
export const psk = chirpScheme(
  ({ sf, phases }) => {
    const weights = Array.from({ length: phases }, () => ({ re: 0, im: 0 }));
    for (let step = 0; step < phases; step++) {
      const angle = (2 * Math.PI * step) / phases;
      weights[step ^ (step >>> 1)] = { re: Math.cos(angle), im: Math.sin(angle) };
    }
    return {
      fieldBits: [sf, Math.log2(phases)],
      meanPower: 1,
      send([bin, phase], symbol, chirps) {
        chirps.add(symbol, { slope: 1, bin, weight: weights[phase] });
      },
      read(symbol, chirps) {
        const { re, im } = chirps.spectrum(symbol, 1);
        let best = [0, 0];
        let bestScore = 0;
        for (let bin = 0; bin < re.length; bin++) {
          if (re[bin] ** 2 + im[bin] ** 2 <= bestScore ** 2) continue;
          for (const [phase, weight] of weights.entries()) {
            const score = re[bin] * weight.re + im[bin] * weight.im;
            if (score > bestScore) [best, bestScore] = [[bin, phase], score];
          }
        }
        return best;
      },
    };
  },
  { needsPhase: true },
);
