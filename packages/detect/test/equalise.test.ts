import { createComplexBuffer, createOverlapGrid, NoiseSource, Random } from '@selora/dsp';
import { expect, test } from 'vitest';
import { Equaliser, EqualisingDetector, SearchDetector, SicDetector } from '../dist/index.js';
import { countErrors, makeBurst } from './bursts.js';

const STEP_CHIPS = 16;
const noise = new NoiseSource();
const polar = (size, turns) => [
  size * Math.cos(2 * Math.PI * turns),
  size * Math.sin(2 * Math.PI * turns),
];

/** Each antenna is a list of [whole delay, gain at chip n], applied here sample by sample. */
function send(grid, symbolCount, antennas, noisePower, seed = 1) {
  const random = new Random(seed);
  const sent = Array.from({ length: symbolCount }, () => random.integer(grid.chips));
  const clean = makeBurst(grid, sent, { lead: 0 }).samples;
  const { length } = clean.re;
  const heard = antennas.map((echoes) => {
    const samples = createComplexBuffer(length);
    const paths = echoes.map(([delayChips, gainAt]) => {
      for (let n = Math.max(0, delayChips); n < Math.min(length, length + delayChips); n++) {
        const [re, im] = gainAt(n);
        samples.re[n] += re * clean.re[n - delayChips] - im * clean.im[n - delayChips];
        samples.im[n] += re * clean.im[n - delayChips] + im * clean.re[n - delayChips];
      }
      const gains = createComplexBuffer(Math.ceil(length / STEP_CHIPS) + 1);
      for (const i of gains.re.keys()) [gains.re[i], gains.im[i]] = gainAt(i * STEP_CHIPS);
      return { delayChips, gains };
    });
    noise.addInto(samples, noisePower, random);
    return { samples, paths };
  });
  const burst = { antennas: heard, gainStepChips: STEP_CHIPS, known: [], symbolCount, noisePower };
  return { sent, clean, burst };
}

function errorPower({ samples }, clean) {
  const squares = clean.re.map(
    (re, n) => (samples.re[n] - re) ** 2 + (samples.im[n] - clean.im[n]) ** 2,
  );
  return squares.reduce((a, b) => a + b) / squares.length;
}

const grid = createOverlapGrid({ sf: 7, overlap: 8, phaseLaw: 'rotated' });
const equalPaths = [
  [0, () => polar(Math.SQRT1_2, 0.1)],
  [2, () => polar(Math.SQRT1_2, 0.4)],
];

test('antennas add by maximal ratio', () => {
  const antennas = [[[0, () => polar(1, 0.2)]], [[0, () => polar(2, 0.7)]]];
  const { burst, clean } = send(grid, 600, antennas, 3);
  const equalised = new Equaliser(grid).equalise(burst);
  expect(equalised.noisePower).toBeCloseTo(3 / 5, 4);
  expect(errorPower(equalised, clean) / (3 / 5)).toBeCloseTo(1, 1);
});

test('two equal paths leave the linear MMSE error, and with a right guess only the noise', () => {
  const { burst, clean, sent } = send(grid, 1200, [equalPaths], 1);
  const equaliser = new Equaliser(grid);
  // The mean of 1 / (1 + S (1 + cos x)) is 1 / sqrt(1 + 2S), at a total SNR of S = 8.
  const linear = 8 / (Math.sqrt(17) - 1);
  expect(equaliser.equalise(burst).noisePower).toBeCloseTo(linear, 2);
  expect(errorPower(equaliser.equalise(burst), clean) / linear).toBeCloseTo(1, 0.8);
  expect(errorPower(equaliser.equalise(burst, sent, 0), clean)).toBeCloseTo(1, 1);
});

test('feedback reads bursts that the linear equaliser alone does not', () => {
  const search = new SearchDetector(grid);
  const [equaliser, detector] = [new Equaliser(grid), new EqualisingDetector(grid, search)];
  let [linear, fedBack] = [0, 0];
  for (let seed = 1; seed <= 12; seed++) {
    const { burst, sent } = send(grid, 100, [equalPaths], 8, seed);
    linear += countErrors(search.detect(equaliser.equalise(burst)), sent);
    fedBack += countErrors(detector.detect(burst), sent);
  }
  expect(linear).toBeGreaterThan(20);
  expect(fedBack).toBeLessThan(linear / 2);
});

test('paths that turn against each other, one of them early, are followed', () => {
  const paths = [
    [-3, (n) => polar(0.7, n / 900)],
    [0, (n) => polar(0.6, -n / 1300)],
    [9, (n) => polar(0.4, n / 2000)],
  ];
  const { burst, sent } = send(grid, 200, [paths], 0.3);
  const detector = new EqualisingDetector(grid, new SearchDetector(grid));
  expect(Array.from(detector.detectSoft(burst).symbols)).toEqual(sent);
});

test('soft decisions are unsure in a fade, and every error lies there', () => {
  const plain = createOverlapGrid({ sf: 7 });
  const fade = (n) => polar(Math.min(1, 0.05 + ((n / 128 - 20) / 10) ** 4), 0.3);
  const { burst, sent } = send(plain, 40, [[[0, fade]]], 4);
  const soft = new EqualisingDetector(plain, new SearchDetector(plain)).detectSoft(burst);
  const lead = (slot) => -(soft.alternatives[slot][0]?.logLikelihood ?? -Infinity);
  const wrong = sent.flatMap((symbol, slot) => (symbol === soft.symbols[slot] ? [] : [slot]));
  expect(wrong.length).toBeGreaterThan(3);
  expect(Math.max(...wrong.map(lead))).toBeLessThan(3);
  expect(Math.min(...[2, 8, 30, 38].map(lead))).toBeGreaterThan(10);
});

test('a detector with no soft output gives hard decisions', () => {
  const small = createOverlapGrid({ sf: 7, overlap: 2 });
  const { burst, sent } = send(small, 20, [equalPaths], 0.1);
  const soft = new EqualisingDetector(small, new SicDetector(small)).detectSoft(burst);
  expect(soft).toEqual({ symbols: Uint16Array.from(sent), alternatives: sent.map(() => []) });
});

test('a burst that is too short, or has no path, is refused', () => {
  const { burst } = send(grid, 20, [equalPaths], 1);
  const equaliser = new Equaliser(grid);
  expect(() => equaliser.equalise({ ...burst, symbolCount: 21 })).toThrow(/takes 448 samples/);
  const antennas = [{ ...burst.antennas[0], paths: [] }];
  expect(() => equaliser.equalise({ ...burst, antennas })).toThrow(/at least one path/);
});
