import { expect, test } from 'vitest';
import {
  addChirp,
  burstChips,
  chirpPhaseTurns,
  createChirp,
  createComplexBuffer,
  createOverlapGrid,
  dechirpedSpectra,
  fromInterleaved,
  spectrogram,
  toInterleaved,
} from '../src/index.js';

test('at one sample a chip, a chirp is eq. (2)', () => {
  const { re, im } = createChirp({ sf: 7, symbol: 91 });
  for (let n = 0; n < 128; n++) {
    const angle = (Math.PI * (n * n + 2 * n * 91 - n * 128)) / 128;
    expect(re[n]).toBeCloseTo(Math.cos(angle), 6);
    expect(im[n]).toBeCloseTo(Math.sin(angle), 6);
  }
});

test('at a higher rate the frequency climbs, folds, and stays inside the band', () => {
  const samplesPerChip = 7.95;
  const { re, im } = createChirp({ sf: 7, symbol: 91, samplesPerChip });
  for (let n = 1; n < re.length; n++) {
    const turn = Math.atan2(
      im[n] * re[n - 1] - re[n] * im[n - 1],
      re[n] * re[n - 1] + im[n] * im[n - 1],
    );
    const chip = (n - 0.5) / samplesPerChip;
    if (Math.abs(chip - 37) < 0.1) continue;
    expect((turn / (2 * Math.PI)) * samplesPerChip).toBeCloseTo(((91 + chip) % 128) / 128 - 0.5, 4);
  }
});

test.each([
  [3, [10, 30, 50, 70, 90], [94, 72, 50, 28, 6]],
  [4, [10, 30, 50, 70, 90, 100, 120], [106, 94, 82, 70, 58, 36, 24]],
])("K = %i: each chirp peaks at the paper's bin and height", (overlap, symbols, bins) => {
  const grid = createOverlapGrid({ sf: 7, overlap });
  for (const [slot, symbol] of symbols.entries()) {
    const [cosine, sine] = [0, 0.25].map((phaseTurns) => {
      const burst = createComplexBuffer(burstChips(grid, symbols.length));
      addChirp(burst, { sf: 7, symbol, phaseTurns, startSample: slot * grid.stepChips });
      return dechirpedSpectra(grid, burst).pick(overlap - 1);
    });
    const heights = Array.from({ length: 128 }, (_, u) => Math.hypot(cosine.get(u), sine.get(u)));
    const shared = 128 - grid.stepChips * Math.abs(slot - overlap + 1);
    expect(heights.indexOf(Math.max(...heights))).toBe(bins[slot]);
    expect(heights[bins[slot]]).toBeCloseTo(shared / Math.sqrt(128), 4);
  }
});

test('at K = 1 the rotated law is plain LoRa', () => {
  expect(chirpPhaseTurns(createOverlapGrid({ sf: 7, phaseLaw: 'rotated' }), 3, 17)).toBe(0);
});

test('a spectrogram puts a unit tone in its bin', () => {
  const values = Array.from({ length: 512 }, (_, i) =>
    (i % 2 ? Math.sin : Math.cos)((-2 * Math.PI * 5 * (i >> 1)) / 64),
  );
  const tone = fromInterleaved(values);
  const power = spectrogram(tone, { size: 64 });
  expect(power.shape).toEqual([7, 64]);
  expect(power.get(3, 32 - 5)).toBeCloseTo(1, 5);
  expect(power.get(3, 32 + 5)).toBeCloseTo(0, 5);
  // Half a bin off a tone, a Hann window passes 8 / 3π of its amplitude.
  const padded = spectrogram(tone, { size: 64, bins: 128 });
  expect(padded.get(3, 64 - 10)).toBeCloseTo(1, 5);
  expect(padded.get(3, 64 - 9)).toBeCloseTo((8 / 3 / Math.PI) ** 2, 4);
  expect(toInterleaved(tone)).toEqual(Float32Array.from(values));
});

test('errors state the legal range', () => {
  expect(() => createOverlapGrid({ sf: 5, overlap: 33 })).toThrow(/from 1 to 32, got 33/);
  expect(() => createChirp({ sf: 7, symbol: 128 })).toThrow(/from 0 to 127/);
});

test('under the rotated law, the tone of slot i has phase 19i/64 of a turn', () => {
  const grid = createOverlapGrid({ sf: 7, overlap: 6, phaseLaw: 'rotated' });
  for (const slot of [0, 1, 2, 77, 100_003]) {
    const [symbol, start] = [(31 * slot + 5) % 128, slot * 21];
    const beta = start ** 2 - 2 * start * symbol + start * 128;
    const turns = chirpPhaseTurns(grid, slot, symbol) + beta / 256;
    expect(turns - Math.floor(turns)).toBe(((19 * slot) / 64) % 1);
  }
});
