import type { Link } from '../../link.js';
import { chirpScheme, type SymbolReader } from './chirp-scheme.js';
import { peakOf } from './chirps.js';
import { layers } from './layers.js';

/**
 * After LCSS, layered chirp spread spectrum (arXiv:2405.18799). K chirps of different slopes are
 * sent at once, which gives SE-LoRa's rate and power. The slopes here are 1 to K; the paper's may
 * differ. `sic` is this project's addition, so that both schemes are read with cancellation.
 */
export const lcss = chirpScheme((link) => layers(link.sf, slopesOf(link)), {
  takesOverlap: true,
  detectors: { sic: cancelling },
});

const CANCEL = { re: -1, im: 0 };
/** Every change lowers the residual, so the rounds end by themselves, and nearly always in three. */
const MAX_ROUNDS = 16;

function slopesOf({ overlap }: Link): number[] {
  return Array.from({ length: overlap }, (_, layer) => layer + 1);
}

/**
 * Decides the layer with the highest peak, cancels it, and goes on with the others. It then decides
 * each layer again with all the others cancelled, until none changes.
 */
function cancelling(link: Link): SymbolReader {
  const slopes = slopesOf(link);
  return (residual, chirps) => {
    const peakAt = (slope: number) => ({ slope, ...peakOf(chirps.scores(residual, slope, true)) });
    const bins = slopes.map(() => 0);
    for (let open = slopes; open.length > 0; ) {
      const { slope, bin } = open.map(peakAt).reduce((a, b) => (b.score > a.score ? b : a));
      bins[slope - 1] = bin;
      chirps.add(residual, { slope, bin, weight: CANCEL });
      open = open.filter((other) => other !== slope);
    }
    for (let round = 0, isSettled = false; !isSettled && round < MAX_ROUNDS; round++) {
      isSettled = true;
      for (const slope of slopes) {
        chirps.add(residual, { slope, bin: bins[slope - 1] });
        const { bin } = peakAt(slope);
        chirps.add(residual, { slope, bin, weight: CANCEL });
        isSettled &&= bin === bins[slope - 1];
        bins[slope - 1] = bin;
      }
    }
    return bins;
  };
}
