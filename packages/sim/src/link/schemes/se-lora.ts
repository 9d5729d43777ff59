import { DETECTOR_NAMES, defaultDetectorName, requireFeasible } from '@selora/detect';
import {
  addChirp,
  burstChips,
  type ComplexBuffer,
  chirpPhaseTurns,
  createComplexBuffer,
  createOverlapGrid,
  type OverlapGrid,
} from '@selora/dsp';
import { countBits } from '@selora/dsp/internal';
import { Superposer } from '@selora/modem';
import type { Link } from '../link.js';
import type { Plugins } from '../plugins.js';
import type { Scheme, SchemeDetector, Throughput } from '../scheme.js';
import { createBurstReader } from './burst-reader.js';
import { GENIE_SIC, genieSic } from './genie-sic.js';

/** A chirp, with its SF bits, starts every λ chips. */
export function seLoraThroughput(link: Link): Throughput {
  const { sf, chips, stepChips } = createOverlapGrid(link);
  return { meanPower: chips / stepChips, bitsPerChip: sf / stepChips };
}

/** The paper's experiment: K - 1 known symbols, then random ones, which are the data. */
export function seLoraBursts(plugins: Plugins): Scheme<Uint16Array, ArrayLike<number>> {
  const detector = (name: string): SchemeDetector<Uint16Array, ArrayLike<number>> => ({
    told: 'channel',
    create(link) {
      const reader = createBurstReader(name, createOverlapGrid(link), link, plugins);
      return (reception) => reader.detect(reception, link.frameSymbols);
    },
  });
  const own = Object.keys(plugins.detectors ?? {});
  return {
    // A plugin's detector may have the genie's name.
    detectors: {
      ...Object.fromEntries(DETECTOR_NAMES.map((name) => [name, detector(name)])),
      [GENIE_SIC]: genieSic,
      ...Object.fromEntries(own.map((name) => [name, detector(name)])),
    },
    defaultDetector: (link) => defaultDetectorName(createOverlapGrid(link)),
    throughput: seLoraThroughput,
    takesOverlap: true,
    oversamples: true,
    frameChips: (link) => burstChips(createOverlapGrid(link), link.overlap - 1 + link.frameSymbols),

    check(link, name) {
      const grid = createOverlapGrid(link);
      const builtIn = DETECTOR_NAMES.find((each) => each === name);
      if (builtIn) requireFeasible(builtIn, grid, link.frameSymbols);
    },

    createTransmitter(link, samplesPerChip) {
      const grid = createOverlapGrid(link);
      const all = new Uint16Array(grid.overlap - 1 + link.frameSymbols);
      const samples = createComplexBuffer(burstChips(grid, all.length) * samplesPerChip);
      const known = all.subarray(0, grid.overlap - 1);
      const transmission = { samples, known, data: all.subarray(known.length) };
      const superposer = samplesPerChip === 1 ? new Superposer(grid) : undefined;
      return (random) => {
        for (let i = 0; i < all.length; i++) all[i] = random.uint32() >>> (32 - grid.sf);
        if (superposer) superposer.superposeInto(all, samples);
        else oversampleInto(grid, all, samplesPerChip, samples);
        return transmission;
      };
    },

    score(sent, decided, { sf }) {
      let symbolErrors = 0;
      let bitErrors = 0;
      for (let i = 0; i < sent.length; i++) {
        if (decided[i] === sent[i]) continue;
        symbolErrors++;
        bitErrors += grayDistance(decided[i], sent[i]);
      }
      const symbols = sent.length;
      return { lost: symbolErrors > 0, symbols, symbolErrors, bits: symbols * sf, bitErrors };
    },
  };
}

/** The true waveform between the chips, whose peaks an amplifier meets. */
function oversampleInto(
  grid: OverlapGrid,
  symbols: Uint16Array,
  samplesPerChip: number,
  target: ComplexBuffer,
): void {
  target.re.fill(0);
  target.im.fill(0);
  for (const [slot, symbol] of symbols.entries()) {
    addChirp(target, {
      sf: grid.sf,
      symbol,
      samplesPerChip,
      startSample: slot * grid.stepChips * samplesPerChip,
      phaseTurns: chirpPhaseTurns(grid, slot, symbol),
    });
  }
}

/** How many bits differ between the Gray codes of two symbols. */
export function grayDistance(a: number, b: number): number {
  return countBits(a ^ b ^ ((a ^ b) >>> 1));
}
