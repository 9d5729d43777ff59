import { applyGain } from '@selora/channel';
import {
  type Burst,
  ConventionalDetector,
  logLikelihood,
  SearchDetector,
  type SearchEffort,
  SicStream,
} from '@selora/detect';
import {
  addChirp,
  type ComplexBuffer,
  chirpPhaseTurns,
  concatComplex,
  dechirpedSpectra,
  type OverlapGrid,
} from '@selora/dsp';

/** What one way of detecting made of a burst. */
export interface Reading {
  readonly symbols: Uint16Array;
  /** Slots by symbols: each window, less the chirps that were cancelled. A lone chirp gives 1. */
  readonly spectra: Float32Array;
  /** Of these symbols, as `logLikelihood` of `@selora/detect` gives it. */
  readonly logLikelihood: number;
}

export interface Readings<Each = Reading> {
  /** Nothing is cancelled. */
  readonly conventional: Each;
  /** Algorithm 1, with the K - 1 chirps before a window cancelled. */
  readonly firstPass: Each;
  /** Algorithm 1's answer, with the K - 1 chirps after it cancelled too. */
  readonly secondPass: Each;
  /** The search decides all slots together. Its windows are shown with all its other chirps cancelled. */
  readonly search: Each;
}

/** Reads a burst with no known symbols in each way, and keeps every window. */
export function readEveryWay(grid: OverlapGrid, burst: Burst, effort: SearchEffort): Readings {
  const reading = (symbols: Uint16Array, spectra: Float32Array): Reading => ({
    symbols,
    spectra,
    logLikelihood: logLikelihood(grid, burst, symbols),
  });
  const { first, second } = runAlgorithm1(grid, burst);
  const searched = new SearchDetector(grid, { effort }).detect(burst);
  return {
    conventional: reading(
      new ConventionalDetector(grid).detect(burst),
      spectraOf(grid, withoutGain(burst)),
    ),
    firstPass: reading(first.symbols, first.spectra),
    secondPass: reading(second.symbols, second.spectra),
    search: reading(searched, spectraWithout(grid, burst, searched)),
  };
}

function runAlgorithm1(grid: OverlapGrid, { samples, gain, symbolCount }: Burst) {
  const createPass = () => ({
    symbols: new Uint16Array(symbolCount),
    spectra: new Float32Array(symbolCount * grid.chips),
  });
  const passes = { first: createPass(), second: createPass() };
  const stream = new SicStream(grid, {
    gain,
    known: [],
    onStep({ slot, pass, symbol, spectrum }) {
      passes[pass].symbols[slot] = symbol;
      passes[pass].spectra.set(spectrum, slot * grid.chips);
    },
  });
  stream.push(samples);
  stream.flush();
  return passes;
}

function withoutGain({ samples, gain }: Burst): ComplexBuffer {
  const copy = concatComplex([samples]);
  const power = gain.re ** 2 + gain.im ** 2;
  applyGain(copy, { re: gain.re / power, im: -gain.im / power });
  return copy;
}

function spectraOf(grid: OverlapGrid, samples: ComplexBuffer): Float32Array {
  const peak = Math.sqrt(grid.chips);
  return dechirpedSpectra(grid, samples).data.map((value) => value / peak);
}

/** Each window with every chirp of `symbols` cancelled but its own, which shows in one bin, as a 1. */
function spectraWithout(grid: OverlapGrid, burst: Burst, symbols: Uint16Array): Float32Array {
  const { sf, chips, stepChips } = grid;
  const residual = withoutGain(burst);
  for (const [slot, symbol] of symbols.entries()) {
    const phaseTurns = chirpPhaseTurns(grid, slot, symbol);
    addChirp(residual, { sf, symbol, phaseTurns, startSample: slot * stepChips, amplitude: -1 });
  }
  const spectra = spectraOf(grid, residual);
  for (const [slot, symbol] of symbols.entries()) spectra[slot * chips + symbol] += 1;
  return spectra;
}
