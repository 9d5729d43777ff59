import { type Burst, SicDetector } from '@selora/detect';
import { createOverlapGrid, type OverlapGrid } from '@selora/dsp';
import { BurstWorkspace } from '@selora/dsp/kernels';
import type { SchemeDetector } from '../scheme.js';
import { BurstReader } from './burst-reader.js';

export const GENIE_SIC = 'genie-sic';

/**
 * A bound, and no detector: Algorithm 1 whose first pass cancels the chirps that were sent, in
 * place of its own decisions. The second pass is unchanged. Against `sic` it shows what is lost to
 * errors that spread in the first pass. It bounds Algorithm 1 only: `search` does better.
 */
export const genieSic: SchemeDetector<Uint16Array, ArrayLike<number>> = {
  told: 'everything',
  create(link) {
    const grid = createOverlapGrid(link);
    const workspace = new BurstWorkspace(grid);
    const sic = new SicDetector(grid);
    let sent: ArrayLike<number> = [];
    const reader = new BurstReader(grid, {
      detect: (burst) => sic.refine(burst, decideFirst(grid, workspace, burst, sent)),
    });
    return (told) => {
      sent = told.sent;
      return reader.detect(told, link.frameSymbols);
    };
  },
};

/** Each slot's symbol, decided with the true K - 1 chirps before it cancelled. */
function decideFirst(
  { overlap, stepChips, chips }: OverlapGrid,
  workspace: BurstWorkspace,
  { samples, gain, known }: Burst,
  sent: ArrayLike<number>,
): Uint16Array {
  const truth = [...Array.from(known), ...Array.from(sent)];
  const kernel = workspace.kernelFor(truth.length);
  const power = gain.re ** 2 + gain.im ** 2;
  kernel.load(samples, { re: gain.re / power, im: -gain.im / power });
  const decided = new Uint16Array(sent.length);
  for (const [slot, symbol] of truth.entries()) {
    if (slot >= known.length) {
      kernel.correlate(slot);
      decided[slot - known.length] = kernel.peaks.argmax();
    }
    // Where K does not divide M, its tail reaches the window K slots on. Algorithm 1 leaves that.
    kernel.addChirp(slot, symbol, -1, 0, Math.min(chips, overlap * stepChips));
  }
  return decided;
}
