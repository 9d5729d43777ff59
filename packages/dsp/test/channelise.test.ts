import { describe, expect, test } from 'vitest';
import { createComplexBuffer, meanPower, NoiseSource, Random, viewComplex } from '../dist/index.js';
import {
  Analyser,
  Arena,
  Extractor,
  ShortTimeSpectra,
  SweepCorrelator,
  WideChirpSpectrum,
} from '../dist/internal.js';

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

describe.each(['simd', 'plain'])('on the %s backend', (backend) => {
  function extractorOf(input, settings) {
    const arena = new Arena(200_000, { backend });
    const spectra = new ShortTimeSpectra(SIZE, SLICES);
    new Analyser(arena, spectra).push(input);
    return new Extractor(arena, spectra, { maxSlices: SLICES, ...settings });
  }

  test.each([101.3, -511, 0])('a channel at bin %f holds its tone, and no other', (centreBins) => {
    const input = fill(createComplexBuffer(LENGTH), (n) => ((centreBins + 37.7) * n) / SIZE);
    fill(input, (n) => ((centreBins + 300.4) * n) / SIZE, 10);
    const extractor = extractorOf(input, { size: 256 });
    const { re, im } = extractor.extract(centreBins, 5, 3);
    for (let n = 0; n < re.length; n++) {
      const angle = (2 * Math.PI * 37.7 * (5 * extractor.hop + n - extractor.origin)) / 256;
      expect(Math.hypot(re[n] - Math.cos(angle), im[n] - Math.sin(angle))).toBeLessThan(5e-3);
    }
  });

  test.each([1e-6, 1e6])('noise of amplitude %f under a loud carrier is whitened to 1', (level) => {
    const input = fill(createComplexBuffer(LENGTH), (n) => 0.0123 * n, 100 * level);
    new NoiseSource().addInto(input, level ** 2, new Random(1));
    const extractor = extractorOf(input, { size: 512, whitenedBins: 512 });
    expect(meanPower(extractor.extract(0, 4, 30))).toBeCloseTo(1, 1);
  });

  test('a chirp that folds in a window gives two tones, 2^SF bins apart', () => {
    const [chips, width, fold] = [32, 4, 0.25];
    const arena = new Arena(20_000, { backend });
    const spectrum = new WideChirpSpectrum(arena, 5, width);
    const sums = arena.floats(chips * width);
    // In symbols, so that frequencies are in bins. It falls from 40 to 8 at the fold.
    const turnsAt = (n) => {
      const time = n / (chips * width) - fold;
      return (time < 0 ? 40 : 8) * time + (chips * time ** 2) / 2;
    };
    spectrum.transform(fill(arena.complex(chips * width), turnsAt), 0);
    expect(spectrum.powerAt(16) / (chips * width)).toBeCloseTo((1 - fold) ** 2, 3);
    expect(spectrum.powerAt(48) / (chips * width)).toBeCloseTo(fold ** 2, 3);
    const accumulation = { decay: 0.5, cap: 75, threshold: 100 };
    expect(spectrum.accumulatePairsInto(sums, accumulation)).toBe(false);
    expect(spectrum.accumulatePairsInto(sums, accumulation)).toBe(true);
    expect(sums[16]).toBeCloseTo(1.5 * 75, 3);
    expect(sums[112]).toBeCloseTo(1.5 * 72, 2);
  });

  test('a sweep is summed only in the segments that it fills', () => {
    const arena = new Arena(20_000, { backend });
    const samples = arena.complex(103);
    fill(viewComplex(samples, 3, 63), (n) => ((n - 50) / 2.5) ** 2 / 64);
    const settings = { sf: 5, samplesPerChip: 2.5, segments: 5, segmentLength: 20 };
    const { re } = new SweepCorrelator(arena, settings).correlate(samples, 3);
    expect([...re]).toEqual(
      [1, 1, 1, 0, 0].map((filled) => expect.closeTo((20 * filled) / 80 ** 0.5, 4)),
    );
  });
});
