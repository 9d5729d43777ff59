import { addChirp, createComplexBuffer, createOverlapGrid, dechirpedSpectra } from '@selora/dsp';
import { WORKED_EXAMPLES } from './worked-examples.js';

/** The real part of the dechirped spectrum of one window at SF7, with no noise. */
interface WindowSpectrum {
  readonly overlap: number;
  /** The chirps that reach into the window. Slot 0 fills it, and the others are cut short. */
  readonly chirps: readonly {
    readonly slot: number;
    readonly symbol: number;
    /** Where the paper's formula puts its peak: (s - iλ) mod M. */
    readonly peakBin: number;
  }[];
  readonly values: readonly number[];
  /** The largest bin, which is the conventional detector's answer. */
  readonly largestBin: number;
}

/** The spectra that the paper draws. */
export interface PaperSpectra {
  readonly plain: WindowSpectrum;
  readonly overlapped: readonly WindowSpectrum[];
  readonly errorEvents: readonly WindowSpectrum[];
  /** The second succeeding chirp alone, at K = 3 and 4. */
  readonly truncated: readonly WindowSpectrum[];
}

const SF = 7;

function windowSpectrum(
  { overlap, symbols }: { readonly overlap: number; readonly symbols: readonly number[] },
  firstSlot = 1 - overlap,
): WindowSpectrum {
  const grid = createOverlapGrid({ sf: SF, overlap });
  const samples = createComplexBuffer(grid.chips);
  const chirps = symbols.map((symbol, index) => {
    const slot = firstSlot + index;
    const startSample = slot * grid.stepChips;
    addChirp(samples, { sf: SF, symbol, startSample });
    return { slot, symbol, peakBin: (symbol - startSample + grid.chips) % grid.chips };
  });
  const values = Array.from(dechirpedSpectra(grid, samples).data);
  return { overlap, chirps, values, largestBin: values.indexOf(Math.max(...values)) };
}

export function paperSpectra(): PaperSpectra {
  const { plain, threeDeep, fourDeep, peaksAdd, peaksCancel } = WORKED_EXAMPLES;
  return {
    plain: windowSpectrum(plain),
    overlapped: [windowSpectrum(threeDeep), windowSpectrum(fourDeep)],
    errorEvents: [windowSpectrum(peaksAdd), windowSpectrum(peaksCancel)],
    // The paper does not list its symbols. These are odd and even, since the sign depends on that.
    truncated: [3, 4].flatMap((overlap) =>
      [15, 35, 50].map((s) => windowSpectrum({ overlap, symbols: [s] }, 2)),
    ),
  };
}
