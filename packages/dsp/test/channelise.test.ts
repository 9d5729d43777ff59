import { describe, expect, test } from 'vitest';
import { createComplexBuffer, NoiseSource, Random } from '../dist/index.js';
import {
  Analyser,
  Arena,
  CoarseFft,
  Extractor,
  ShortTimeSpectra,
  WhitenedExtractor,
} from '../dist/internal.js';
import { coarsePower } from './samples.js';

const SIZE = 1024;
const SLICES = 40;
const LENGTH = SLICES * ShortTimeSpectra.hopOf(SIZE);

function fill(buffer, turnsAt, amplitude = 1) {
  for (let n = 0; n < buffer.re.length; n++) {
    buffer.re[n] += amplitude * Math.cos(2 * Math.PI * turnsAt(n));
    buffer.im[n] += amplitude * Math.sin(2 * Math.PI * turnsAt(n));
  }
  return buffer;
}

function analyse(input, backend) {
  const arena = new Arena(200_000, { backend });
  const spectra = new ShortTimeSpectra(SIZE, SLICES);
  new Analyser(arena, spectra).push(input);
  return { arena, spectra };
}

function whiten(input, backend, passedBins = 512) {
  const { arena, spectra } = analyse(input, backend);
  const settings = { size: 512, maxSlices: SLICES, passedBins, power: 512 / passedBins };
  const extractor = new WhitenedExtractor(arena, new CoarseFft(arena, 512), spectra, settings);
  return extractor.extract(16, 4, 30);
}

function carrierInNoise(level) {
  const input = fill(createComplexBuffer(LENGTH), (n) => 0.0123 * n, 100 * level);
  new NoiseSource().addInto(input, level ** 2, new Random(1));
  return input;
}

test('the two backends whiten alike', () => {
  const [simd, plain] = ['simd', 'plain'].map((backend) => whiten(carrierInNoise(1), backend, 384));
  expect(coarsePower(simd, plain)).toBeLessThan(0.015);
});

describe.each(['simd', 'plain'])('on the %s backend', (backend) => {
  test.each([101.3, -511, 0])('a channel at bin %f holds its tone, and no other', (centreBins) => {
    const input = fill(createComplexBuffer(LENGTH), (n) => ((centreBins + 37.7) * n) / SIZE);
    fill(input, (n) => ((centreBins + 300.4) * n) / SIZE, 10);
    const { arena, spectra } = analyse(input, backend);
    const extractor = new Extractor(arena, spectra, { size: 256, maxSlices: SLICES });
    const { re, im } = extractor.extract(centreBins, 5, 3);
    for (let n = 0; n < re.length; n++) {
      const angle = (2 * Math.PI * 37.7 * (5 * extractor.hop + n - extractor.origin)) / 256;
      expect(Math.hypot(re[n] - Math.cos(angle), im[n] - Math.sin(angle))).toBeLessThan(5e-3);
    }
  });

  test.each([1e-6, 1e6])('noise of amplitude %f under a loud carrier is whitened to 1', (level) => {
    expect(coarsePower(whiten(carrierInNoise(level), backend))).toBeCloseTo(1, 1);
  });
});
