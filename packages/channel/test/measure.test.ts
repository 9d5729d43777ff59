import { addChirp, createComplexBuffer, Random } from '@selora/dsp';
import { expect, it } from 'vitest';
import { applyCarrierOffset, measureSignal } from '../src/index.js';

/** Silence, a plain carrier, some chirps one at a time, then chirps eight at a time. */
function transmission({ sf, sampleRateHz, bandwidthHz, preambleLength }) {
  const random = new Random(1);
  const samplesPerChip = sampleRateHz / bandwidthHz;
  const period = 2 ** sf * samplesPerChip;
  const samples = createComplexBuffer(Math.ceil(3000 + 40 * period));
  if (preambleLength > 0) samples.re.fill(0.7, 1000, 2500);
  const chirp = { sf, samplesPerChip, amplitude: 0.1 };
  for (let i = 0; i < preambleLength; i++) {
    addChirp(samples, { ...chirp, startSample: 3000.3 + i * period });
  }
  for (let i = 0; i < 150; i++) {
    const startSample = 3000.3 + (preambleLength + i / 8) * period;
    addChirp(samples, { ...chirp, startSample, symbol: random.integer(2 ** sf) });
  }
  applyCarrierOffset(samples, { cfoHz: 9000, sampleRateHz });
  return samples;
}

it.each([
  { sf: 5, sampleRateHz: 125_000, bandwidthHz: 125_000 },
  { sf: 7, sampleRateHz: 500_000, bandwidthHz: 125_000 },
  { sf: 8, sampleRateHz: 994_065, bandwidthHz: 500_000 },
  { sf: 6, sampleRateHz: 2_400_000, bandwidthHz: 62_500 },
  { sf: 7, sampleRateHz: 1_000_000, bandwidthHz: 200_000 },
])("measures one chirp's power and the bandwidth on the preamble: %o", (signal) => {
  const samples = transmission({ ...signal, preambleLength: 18 });
  const { chirpPower, bandwidthHz, hasPreamble } = measureSignal(samples, signal.sampleRateHz);
  expect(hasPreamble).toBe(true);
  expect(chirpPower / 0.01).toBeCloseTo(1, 2);
  expect(bandwidthHz / signal.bandwidthHz).toBeCloseTo(1, 1.5);
});

it('says when there is no preamble, or no chirp at all', () => {
  const signal = { sf: 7, sampleRateHz: 250_000, bandwidthHz: 125_000, preambleLength: 0 };
  expect(measureSignal(transmission(signal), 250_000).hasPreamble).toBe(false);
  expect(measureSignal(createComplexBuffer(5000), 250_000)).toBeUndefined();
});
