import {
  addChirp,
  burstChips,
  chirpPhaseTurns,
  createComplexBuffer,
  NoiseSource,
  Random,
} from '@selora/dsp';

const noise = new NoiseSource();

/** A burst built chirp by chirp from eq. (2), with none of the detectors' kernels. */
export function makeBurst(
  grid,
  symbols,
  {
    lead = grid.overlap - 1,
    snrDb = Infinity,
    gain = { re: 1, im: 0 },
    random = new Random(1),
  } = {},
) {
  const samples = createComplexBuffer(burstChips(grid, symbols.length));
  for (const [slot, symbol] of symbols.entries()) {
    addChirp(samples, {
      sf: grid.sf,
      symbol,
      startSample: slot * grid.stepChips,
      amplitude: Math.hypot(gain.re, gain.im),
      phaseTurns:
        chirpPhaseTurns(grid, slot, symbol) + Math.atan2(gain.im, gain.re) / (2 * Math.PI),
    });
  }
  const noisePower = (gain.re ** 2 + gain.im ** 2) * 10 ** (-snrDb / 10);
  noise.addInto(samples, noisePower, random);
  return {
    samples,
    gain,
    noisePower,
    known: symbols.slice(0, lead),
    symbolCount: symbols.length - lead,
  };
}

export function randomBurst(grid, symbolCount, { seed, lead = grid.overlap - 1, snrDb }) {
  const random = new Random(seed);
  const symbols = Array.from({ length: lead + symbolCount }, () => random.integer(grid.chips));
  const gain = { re: random.gaussian(), im: random.gaussian() };
  return {
    burst: makeBurst(grid, symbols, { lead, snrDb, gain, random }),
    sent: symbols.slice(lead),
  };
}

export function countErrors(decided, sent) {
  return sent.filter((symbol, i) => symbol !== decided[i]).length;
}
