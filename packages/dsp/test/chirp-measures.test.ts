import { describe, expect, test } from 'vitest';
import { addChirp, copyComplexInto, createChirp, createComplexBuffer } from '../src/index.js';
import { Arena, ChirpCorrelator, ChirpSpectrum } from '../src/internal.js';
import { randomSamples } from './samples.js';

describe.each(['simd', 'plain'])('%s', (backend) => {
  describe.each([5, 8, 11])('SF%i', (sf) => {
    const chips = 2 ** sf;

    test('a spectrum puts each kind of chirp in its bin', () => {
      const arena = new Arena(ChirpSpectrum.words(sf) + 5 * chips, { backend });
      const spectrum = new ChirpSpectrum(arena, sf);
      const samples = arena.complex(2 * chips);
      addChirp(samples, { sf, symbol: 9 });
      addChirp(samples, { sf, symbol: 9, down: true, startSample: chips });
      spectrum.transform(samples, 0, 'up');
      expect(spectrum.bins.re[9] / chips).toBeCloseTo(1, 4);
      expect(spectrum.peakPower).toBe(spectrum.power[9]);
      expect(spectrum.meanPower / chips).toBeCloseTo(1, 4);
      spectrum.transform(samples, chips, 'down');
      expect(spectrum.peaks.argmax()).toBe(chips - 9);
      spectrum.transform(samples, chips, 'down-between');
      for (const bin of [chips - 10, chips - 9]) {
        expect(Math.sqrt(spectrum.power[bin]) / chips).toBeCloseTo(2 / Math.PI, 2);
      }
    });

    test('a running sum of spectra decays, is capped, and tells of its threshold', () => {
      const arena = new Arena(ChirpSpectrum.words(sf) + 3 * chips, { backend });
      const spectrum = new ChirpSpectrum(arena, sf);
      const samples = arena.complex(chips);
      const sums = arena.floats(chips);
      addChirp(samples, { sf, symbol: 3, amplitude: 0.01 });
      spectrum.transform(samples, 0, 'up');
      const add = () =>
        spectrum.accumulateInto(sums, {
          decay: 0.5,
          scale: 1 / spectrum.meanPower,
          cap: 8,
          threshold: 13,
        });
      expect([add(), add(), add()]).toEqual([false, false, true]);
      expect(sums[3]).toBe(14);
      expect(sums[4]).toBeCloseTo(0, 4);
    });

    test('the segments of a chirp one bin off turn once around', () => {
      const correlator = new ChirpCorrelator(new Arena(ChirpCorrelator.words(sf), { backend }), sf);
      addChirp(correlator.samples, { sf, symbol: 1 });
      const segments = createComplexBuffer(4);
      expect(correlator.segmentsInto(false, segments) / chips).toBeCloseTo(1, 3);
      expect([...segments.re].map(Math.sign)).toEqual([1, -1, -1, 1]);
      expect([...segments.im].map(Math.sign)).toEqual([1, 1, -1, -1]);
    });

    test('watching sums window after window, and stops where it is told to', () => {
      const arena = new Arena(ChirpSpectrum.words(sf) + 20 * chips, { backend });
      const spectrum = new ChirpSpectrum(arena, sf);
      const [samples, sums] = [arena.complex(8 * chips), arena.floats(chips)];
      for (const window of [2, 3, 4, 5])
        addChirp(samples, { sf, symbol: 9, startSample: window * chips });
      const rule = { decay: 0.5, cap: 6, maxPeak: 4, threshold: 6.9, loudRatio: Infinity };
      // Two silent windows, and then 4, 4 + 2 and 4 + 3.
      expect(spectrum.watch(samples, 0, 8, 'up', sums, rule)).toBe(5);
      expect([spectrum.hasReached, sums[9]]).toEqual([true, expect.closeTo(7, 4)]);
      expect(spectrum.watch(samples, 6 * chips, 2, 'up', sums, rule)).toBe(2);
      expect([spectrum.hasReached, sums[9]]).toEqual([false, expect.closeTo(1.75, 4)]);
      expect(spectrum.watch(samples, 0, 8, 'up', sums, { ...rule, loudRatio: 20 })).toBe(3);
      expect(spectrum.peakPower / spectrum.meanPower / chips).toBeCloseTo(1, 4);
      expect(() => spectrum.watch(samples, chips, 8, 'up', sums, rule)).toThrow(RangeError);
    });

    test('subtracting a chirp by its own correlation leaves what lay under it', () => {
      const correlator = new ChirpCorrelator(new Arena(ChirpCorrelator.words(sf), { backend }), sf);
      addChirp(correlator.samples, { sf, symbol: 21, phaseTurns: 0.3, amplitude: 2 });
      addChirp(correlator.samples, { sf, symbol: 4, amplitude: 0.1 });
      correlator.subtract(21, correlator.correlate(21, false).plain);
      const { plain, energy } = correlator.correlate(4, false);
      expect(plain.re / chips).toBeCloseTo(0.1, 4);
      expect(energy / chips).toBeCloseTo(0.01, 4);
    });

    test.each([false, true])('a correlation is the sum that defines it, down: %s', (down) => {
      const arena = new Arena(ChirpCorrelator.words(sf), { backend });
      const correlator = new ChirpCorrelator(arena, sf);
      const { samples } = correlator;
      copyComplexInto(randomSamples(chips), samples);
      const symbol = chips - 11;
      const chirp = createChirp({ sf, symbol, down });
      const sum = (weight) => {
        const total = { re: 0, im: 0 };
        for (let n = 4; n < chips - 8; n++) {
          total.re += weight(n) * (samples.re[n] * chirp.re[n] + samples.im[n] * chirp.im[n]);
          total.im += weight(n) * (samples.im[n] * chirp.re[n] - samples.re[n] * chirp.im[n]);
        }
        return { re: expect.closeTo(total.re, 2), im: expect.closeTo(total.im, 2) };
      };
      const ramp = (n) => ((n % chips) + 0.5) / chips - 0.5;
      const powers = Array.from(samples.re, (re, n) => re ** 2 + samples.im[n] ** 2);
      expect(correlator.correlate(symbol, down, 4, chips - 8)).toEqual({
        plain: sum(() => 1),
        byTime: sum(ramp),
        byFrequency: sum((n) => ramp(n + symbol)),
        energy: expect.closeTo(
          powers.slice(4, -8).reduce((a, b) => a + b),
          1,
        ),
      });
    });
  });
});
