import { addChirp, createComplexBuffer, NoiseSource, Random } from '@selora/dsp';
import { Arena } from '@selora/dsp/internal';
import { describe, expect, test } from 'vitest';
import { Waveforms } from '../dist/burst/waveforms.js';
import { Band } from '../dist/front-end/band.js';
import { Decimator } from '../dist/front-end/decimator.js';
import { planTunedChannel } from '../dist/front-end/plan.js';
import { SymbolTools } from '../dist/lane.js';
import { randomBytes, receive, record } from './air.js';

const largestDifference = (a, b) =>
  Math.max(...a.re.map((re, n) => Math.hypot(re - b.re[n], a.im[n] - b.im[n])));

describe.each([250e3, 256e3, 400e3])("at %i S/s, the scanner's chips", (sampleRateHz) => {
  const bandwidthHz = 125e3;
  const plan = planTunedChannel(sampleRateHz, {
    sf: [8],
    bandwidthHz: [bandwidthHz],
    invertIq: [],
  });
  const arena = new Arena(100_000);
  const decimator = new Decimator(arena, plan);
  const settings = { sampleRateHz, bandwidthHz, offsetHz: 0, maxChips: 256, scannedChips: 1024 };
  // The second band never scans, so it filters each read afresh.
  const [scanning, plain] = [0, 1].map(() => new Band(arena, decimator, settings));
  decimator.input.advance();
  new NoiseSource().addInto(decimator.input.block, 1, new Random(1));
  scanning.scanUntil(1200);

  test.each([
    [300, true],
    [901, true],
    [944, true],
    [945, false],
    [175, false],
    [300.5, false],
  ])('from chip %f read as a fresh filter does, held: %s', (startChips, isHeld) => {
    const carrier = { phaseTurns: 0.3, turnsPerChip: 0.004, conjugate: true };
    const [kept, fresh] = [scanning, plain].map((band) => {
      const chips = arena.complex(256);
      band.readInto(chips, { startChips, stepChips: 1, care: 'rough', ...carrier });
      return chips;
    });
    expect(scanning.scanned.holds(startChips, 256)).toBe(isHeld);
    // A position on the border of two rows may be rounded either way.
    expect(largestDifference(kept, fresh)).toBeLessThan(sampleRateHz === 250e3 ? 1e-4 : 0.05);
  });
});

test.each([
  { symbol: 0, down: false, lengthChips: 128, phaseTurns: 0 },
  { symbol: 77, down: false, lengthChips: 128, phaseTurns: 0.3, amplitude: 0.5 },
  { symbol: 127, down: true, lengthChips: 31, phaseTurns: -0.1 },
])("a burst's head has the chirp %o as the modulator makes it", (chirp) => {
  for (const startSample of [-20, 45, 150]) {
    const waveforms = new Waveforms(32);
    waveforms.grow(200);
    waveforms.addSent(startSample, chirp, new SymbolTools(new Arena(10_000), 7).upChirp);
    const expected = createComplexBuffer(200);
    addChirp(expected, { sf: 7, startSample, ...chirp });
    expect(largestDifference(waveforms.sent, expected)).toBeLessThan(1e-6);
  }
});

describe('a frame of SF12 alone, whose blocks are long, survives', () => {
  const payload = randomBytes(4);
  const spoilt = (spoil) => {
    const samples = record(250e3, [{ sf: 12, payload }], { snrDb: -10 });
    for (let n = 0; n < samples.re.length; n++) {
      const [re, im] = spoil(n);
      samples.re[n] += re;
      samples.im[n] += im;
    }
    return receive(samples, { sampleRateHz: 250e3, sf: 12, bandwidthHz: 125e3 });
  };

  test('300 sparks a second', () => {
    expect(spoilt((n) => [n % 833 ? 0 : 1e5, 0])).toMatchObject([{ payload, crc: 'ok' }]);
  });

  test('a carrier 40 dB above it that drifts by 2 kHz a second', () => {
    const turnsAt = (seconds) => 20_000 * seconds + 1000 * seconds ** 2;
    const tone = (n) => [Math.cos, Math.sin].map((f) => 100 * f(2 * Math.PI * turnsAt(n / 250e3)));
    expect(spoilt(tone)).toMatchObject([{ payload, crc: 'ok' }]);
  });
});
