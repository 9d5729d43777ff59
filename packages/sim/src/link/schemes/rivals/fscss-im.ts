import { chirpScheme, MAX_FIELD_BITS } from './chirp-scheme.js';
import { peakOf } from './chirps.js';

/**
 * After FSCSS-IM, index modulation (Hanif and Nguyen). A symbol is `tones` chirps in different
 * bins, and the detector takes that many highest bins. The bits number the set of bins
 * b₁ < b₂ < ... as C(b₁, 1) + C(b₂, 2) + ..., and only the first 2^bits sets are sent.
 */
export const fscssIm = chirpScheme(({ sf, tones }) => {
  const chips = 2 ** sf;
  const bits = Math.floor(Math.log2(choose(chips, tones)));
  if (!(bits >= 1 && bits <= MAX_FIELD_BITS)) {
    throw new RangeError(
      `fscss-im needs tones that give 1 to ${MAX_FIELD_BITS} bits a symbol, and ${tones} at SF${sf} do not`,
    );
  }
  return {
    fieldBits: [bits],
    meanPower: tones,
    send([index], symbol, chirps) {
      let rest = index;
      for (let bin = chips - 1, left = tones; left > 0; bin--) {
        const below = choose(bin, left);
        if (below > rest) continue;
        chirps.add(symbol, { slope: 1, bin });
        rest -= below;
        left--;
      }
    },
    read(symbol, chirps, isCoherent) {
      const scores = chirps.scores(symbol, 1, isCoherent);
      const bins = Array.from({ length: tones }, () => {
        const { bin } = peakOf(scores);
        scores[bin] = -Infinity;
        return bin;
      }).sort((a, b) => a - b);
      return [bins.reduce((index, bin, i) => index + choose(bin, i + 1), 0) % 2 ** bits];
    },
  };
});

/** The binomial coefficient, and 0 if k is above n. Each step's result is a whole number. */
function choose(n: number, k: number): number {
  if (k > n) return 0;
  let count = 1;
  for (let i = 1; i <= Math.min(k, n - k); i++) count = Math.round((count * (n - i + 1)) / i);
  return count;
}
