import { describe, expect, test } from 'vitest';
import { createComplexBuffer, NoiseSource, Random } from '../dist/index.js';
import {
  Arena,
  CoarseFft,
  CoarseResampler,
  FINE_BINS,
  PairSums,
  SweepCorrelator,
  takeCoarse,
  viewCoarse,
  WideChirpSpectrum,
} from '../dist/internal.js';
import { coarsePower } from './samples.js';

const arenas = ['simd', 'plain'].map((backend) => new Arena(3_000_000, { backend }));
const noiseSource = new NoiseSource();

function fill(buffer, turnsAt, amplitude = 1) {
  for (let n = 0; n < buffer.re.length; n++) {
    buffer.re[n] = Math.round(16 * amplitude * Math.cos(2 * Math.PI * turnsAt(n)));
    buffer.im[n] = Math.round(16 * amplitude * Math.sin(2 * Math.PI * turnsAt(n)));
  }
  return buffer;
}

function noise(arena, length) {
  const exact = createComplexBuffer(length);
  const samples = takeCoarse(arena, length);
  noiseSource.addInto(exact, 16 ** 2, new Random(length));
  samples.re.set(exact.re.map(Math.round));
  samples.im.set(exact.im.map(Math.round));
  return samples;
}

describe('the fast kernels and their plain twins', () => {
  const ffts = arenas.map((arena) => new CoarseFft(arena, 2 ** 17));

  test.each([6, 7, 8, 9, 12, 16, 17])('transform 2^%i points alike, with no false tone', (bits) => {
    const size = 2 ** bits;
    const [simd, plain] = arenas.map((arena, i) => {
      new WideChirpSpectrum(arena, ffts[i], bits - 1, 2).transform(noise(arena, size + 3), 3);
      return viewCoarse(ffts[i].bins, 0, size);
    });
    expect(coarsePower(simd, plain)).toBeLessThan(0.015);
    const worst = simd.re.reduce((most, re, k) => Math.max(most, Math.abs(re - plain.re[k])), 0);
    expect(worst).toBeLessThan(8);
  });

  test('sum pairs alike, round the circle and on the move', () => {
    const [simd, plain] = arenas.map((arena, i) => {
      const spectrum = new WideChirpSpectrum(arena, ffts[i], 5, 4);
      const sums = new PairSums(arena, spectrum, { decay: 54 / 64, cap: 8.5, threshold: 18 });
      const random = new Random(1);
      return [0, -1, -3, 30, 127].map((shift) => {
        const powers = Array.from({ length: 128 }, () => random.integer(80));
        spectrum.powers.set([...powers, ...powers.slice(0, 32)]);
        const found = Array.from({ length: sums.add(shift) }, (_, index) => sums.foundAt(index));
        return { found, sums: powers.map((_, bin) => sums.sumAt(bin)) };
      });
    });
    expect(simd).toEqual(plain);
    expect(simd.at(-1).found.length).toBeGreaterThan(10);
  });

  test('resample alike', () => {
    const [simd, plain] = arenas.map((arena) => {
      const output = takeCoarse(arena, 400);
      new CoarseResampler(arena).readInto(noise(arena, 1000), output, 7.3, 2.048);
      return [...output.re, ...output.im];
    });
    expect(simd).toEqual(plain);
  });

  test('correlate a sweep alike', () => {
    const sweep = { sf: 6, samplesPerChip: 2.7, segments: 27, chirpSegments: 11 };
    const [simd, plain] = arenas.map((arena) => {
      const correlator = new SweepCorrelator(arena, { ...sweep, segmentLength: 16 });
      correlator.correlate(noise(arena, 500), 20.4);
      return [...correlator.amplitudes];
    });
    expect(simd).toEqual(plain.map((amplitude) => expect.closeTo(amplitude, 3)));
  });
});

describe.each(arenas)('on the $backend backend', (arena) => {
  const fft = new CoarseFft(arena, 2 ** 13);

  test('a chirp that folds in a window gives two tones, 2^SF bins apart', () => {
    const [chips, width, fold] = [32, 4, 0.25];
    const spectrum = new WideChirpSpectrum(arena, fft, 5, width);
    const sums = new PairSums(arena, spectrum, { decay: 0.5, cap: 30, threshold: 40 });
    // In symbols, so that frequencies are in bins. It falls from 40 to 8 at the fold.
    const turnsAt = (n) => {
      const time = n / (chips * width) - fold;
      return (time < 0 ? 40 : 8) * time + (chips * time ** 2) / 2;
    };
    spectrum.transform(fill(takeCoarse(arena, chips * width), turnsAt), 0);
    expect(spectrum.powerAt(16) / (chips * width)).toBeCloseTo((1 - fold) ** 2, 1);
    expect(spectrum.powerAt(48) / (chips * width)).toBeCloseTo(fold ** 2, 2);
    expect(sums.add(0)).toBe(0);
    const found = Array.from({ length: sums.add(0) }, (_, i) => sums.foundAt(i));
    expect(found).toEqual([16, 112]);
    expect(sums.sumAt(16)).toBe(sums.noiseSum / 4 + 1.5 * 30);
  });

  test('a tone too loud for 16 bits is clipped, and stays in its bin', () => {
    const size = 2 ** 13;
    const spectrum = new WideChirpSpectrum(arena, fft, 12, 2);
    const turnsAt = (n) => (777 * n) / size + (n - size / 2) ** 2 / (4 * size);
    spectrum.transform(fill(takeCoarse(arena, size), turnsAt), 0);
    const loud = Array.from({ length: size }, (_, k) => k).filter((k) => spectrum.powerAt(k) > 10);
    expect(loud).toEqual([777]);
    expect(spectrum.powerAt(777)).toBeCloseTo(2048, 0);
  });

  test('a tone is resampled', () => {
    const tone = fill(takeCoarse(arena, 200), (n) => 0.3 * n);
    const output = takeCoarse(arena, 96);
    new CoarseResampler(arena).readInto(tone, output, 5.6, 1.37);
    const exact = fill(takeCoarse(arena, 96), (n) => 0.3 * (5.6 + 1.37 * n));
    expect(coarsePower(output, exact)).toBeLessThan(0.004);
  });

  test('a chirp is found where it lies on a sweep, with all its energy', () => {
    const [bins, start] = [FINE_BINS[5], 3.4];
    const samples = takeCoarse(arena, 200);
    const turnsAt = (n) => {
      const chips = (n + 19 - start - 80) / 2.5;
      return (bins * chips) / 32 + chips ** 2 / 64;
    };
    fill(viewCoarse(samples, 19, 99), turnsAt);
    const sweep = { sf: 5, samplesPerChip: 2.5, segments: 20, chirpSegments: 10, segmentLength: 8 };
    const correlator = new SweepCorrelator(arena, sweep);
    correlator.correlate(samples, start);
    const { amplitudes } = correlator;
    const best = amplitudes.indexOf(Math.max(...amplitudes));
    expect(best).toBe(2 * FINE_BINS.length + 5);
    expect(amplitudes[best] ** 2 / 80).toBeCloseTo(1, 1);
  });
});
