import {
  addChirp,
  chirpPhaseTurns,
  createComplexBuffer,
  createOverlapGrid,
  Fft,
  meanPower,
  PHASE_LAWS,
  Random,
  viewComplex,
} from '@selora/dsp';
import { describe, expect, it } from 'vitest';
import {
  addFrame,
  buildFrame,
  frameChirps,
  framePeak,
  modulateFrame,
  SignallingReader,
  signallingSymbols,
} from '../dist/index.js';

function frameOf(options, bytes = 100) {
  const random = new Random(1);
  return buildFrame(
    Uint8Array.from({ length: bytes }, () => random.integer(256)),
    options,
  );
}

const magnitudes = ({ re, im }) => re.map((x, n) => Math.hypot(x, im[n]));
const highest = (values) => values.reduce((a, b) => Math.max(a, b));
const distance = (a, b) => highest(a.re.map((x, n) => Math.hypot(x - b.re[n], a.im[n] - b.im[n])));

/** The power beyond 0.6 bandwidths from the centre, over that in the channel, in dB. */
function splatterDb(samples, samplesPerChip) {
  const [fft, window, power] = [new Fft(1024), createComplexBuffer(1024), { inside: 0, out: 0 }];
  const hann = window.re.map((_, n) => Math.sin((Math.PI * n) / 1024) ** 2);
  for (let start = 0; start + 1024 <= samples.re.length; start += 512) {
    const [re, im] = [samples.re, samples.im].map((part) =>
      hann.map((w, n) => w * part[start + n]),
    );
    fft.forwardInto({ re, im }, window);
    for (let bin = 0; bin < 1024; bin++) {
      const bandwidths = (samplesPerChip * Math.min(bin, 1024 - bin)) / 1024;
      const binPower = window.re[bin] ** 2 + window.im[bin] ** 2;
      if (bandwidths <= 0.5) power.inside += binPower;
      if (bandwidths > 0.6) power.out += binPower;
    }
  }
  return 10 * Math.log10(power.out / power.inside);
}

/** How strongly the linear frame's burst is in the shaped one. */
function burstGain(options, samplesPerChip) {
  const [shaped, linear] = [options, { ...options, envelope: 'linear' }].map((each) => {
    const frame = frameOf(each);
    const start = Math.ceil(frame.layout.burstStartChips * samplesPerChip);
    return viewComplex(modulateFrame(frame, samplesPerChip), start);
  });
  const sum = shaped.re.reduce((s, x, n) => s + x * linear.re[n] + shaped.im[n] * linear.im[n], 0);
  return sum / linear.re.length / meanPower(linear);
}

describe('a limited envelope', () => {
  it.each([
    [{ sf: 5, overlap: 2 }, 4],
    [{ sf: 7, overlap: 6, invertIq: true }, 2],
    [{ sf: 7, overlap: 16, phaseLaw: 'rotated' }, 8.192],
    [{ sf: 10, overlap: 32 }, 4.8],
  ])('at %o and %f samples a chip is low, narrow and as strong', (grid, samplesPerChip) => {
    const options = { ...grid, envelope: 'limited' };
    const frame = frameOf(options);
    const samples = modulateFrame(frame, samplesPerChip);
    const plain = modulateFrame(frameOf({ sf: grid.sf }, 30), samplesPerChip);
    expect(highest(magnitudes(samples)) / framePeak(frame)).toBeCloseTo(1, 5);
    expect(10 * Math.log10(framePeak(frame) ** 2 / grid.overlap)).toBeLessThan(2.4);
    expect(splatterDb(samples, samplesPerChip)).toBeLessThan(splatterDb(plain, samplesPerChip) - 1);
    expect(Math.abs(burstGain(options, samplesPerChip) - 1)).toBeLessThan(0.06);
  });

  it('leaves the standard part of the frame as it is', () => {
    const [limited, linear] = ['limited', 'linear'].map((envelope) => {
      const frame = frameOf({ sf: 7, overlap: 4, envelope });
      return viewComplex(modulateFrame(frame, 2), 0, 2 * (frame.layout.burstStartChips - 256));
    });
    expect(distance(limited, linear)).toBe(0);
  });
});

describe('a constant envelope', () => {
  it.each([2, 5, 16])('at K = %i has one magnitude, and chirps of amplitude 1', (overlap) => {
    const options = { sf: 7, overlap, envelope: 'constant' };
    const level = Math.sqrt((4 * overlap) / Math.PI);
    const samples = modulateFrame(frameOf(options), 3.3);
    expect(highest(magnitudes(samples).map((each) => Math.abs(each - level)))).toBeLessThan(1e-5);
    expect(Math.abs(burstGain(options, 3.3) - 1)).toBeLessThan(0.06);
  });

  it('keeps its format', () => {
    const settings = { ...frameOf({ sf: 7, overlap: 6, envelope: 'constant' }).settings };
    const chirps = [...frameChirps(new Uint16Array(9), { ...settings, syncShifts: [8, 16] })];
    expect(chirps.slice(-5, -1).map(({ symbol }) => symbol)).toEqual([32, 84, 52, 72]);
    expect(chirps.slice(-6).map(({ amplitude }) => amplitude.toFixed(3))).toEqual([
      '2.764',
      ...Array(4).fill('1.760'),
      '1.000',
    ]);
  });

  it.each([5, 7])('is announced through a limiter, for every K and law at SF%i', (sf) => {
    const reader = new SignallingReader(sf);
    for (let overlap = 2; overlap <= Math.min(64, 2 ** sf); overlap++) {
      for (const phaseLaw of PHASE_LAWS) {
        const grid = createOverlapGrid({ sf, overlap, phaseLaw });
        const field = createComplexBuffer(2 * grid.chips);
        for (const [i, pair] of signallingSymbols(grid, 'constant').entries()) {
          const startSample = i * grid.chips + 0.01;
          for (const symbol of pair) addChirp(field, { sf, symbol, startSample, down: true });
        }
        const levels = magnitudes(field);
        const [re, im] = [field.re, field.im].map((part) =>
          part.map((x, n) => x / (levels[n] || 1)),
        );
        expect(reader.read({ re, im }, 1)).toMatchObject({
          overlap,
          phaseLaw,
          envelope: 'constant',
        });
      }
    }
  });
});

describe.each(['limited', 'constant'])('a %s frame', (envelope) => {
  it('is the same in pieces, in any order and between other frames', () => {
    const frame = frameOf({ sf: 7, overlap: 3, envelope });
    const placement = { samplesPerChip: 2.4, startSample: 10.3, amplitude: 0.5 };
    const [whole, pieced] = [0, 1].map(() => createComplexBuffer(24_000));
    addFrame(whole, frame, placement);
    for (const piece of [3, 0, 5, 4, 1, 2]) {
      if (piece === 4) modulateFrame(frameOf({ sf: 6, overlap: 2, envelope }, 9));
      const target = viewComplex(pieced, 4000 * piece, 4000 * (piece + 1));
      addFrame(target, frame, { ...placement, startSample: 10.3 - 4000 * piece });
    }
    expect(distance(pieced, whole)).toBeLessThan(1e-4);
    expect(whole.re.findIndex((x) => x !== 0)).toBe(11);
    expect(highest(magnitudes(whole))).toBeCloseTo(0.5 * framePeak(frame), 5);
  });

  it('strengthens what is left of two chirps that hide each other', () => {
    const frame = frameOf({ sf: 9, overlap: 16, phaseLaw: 'rotated', envelope }, 60);
    const grid = createOverlapGrid(frame.settings);
    // Two slots apart on one tone, the rotated law leaves them 214 degrees apart.
    frame.symbols[8 + 32] = (frame.symbols[8 + 30] + 2 * grid.stepChips) % 512;
    const burst = viewComplex(modulateFrame(frame, 4), 4 * frame.layout.burstStartChips);
    const linear = modulateFrame(
      { ...frame, settings: { ...frame.settings, envelope: 'linear' } },
      4,
    );
    const pair = createComplexBuffer(burst.re.length);
    for (const slot of [30, 32]) {
      const symbol = frame.symbols[8 + slot];
      const place = { samplesPerChip: 4, startSample: 4 * slot * grid.stepChips };
      addChirp(pair, { sf: 9, symbol, ...place, phaseTurns: chirpPhaseTurns(grid, slot, symbol) });
    }
    const inPair = ({ re, im }) =>
      re.reduce((sum, x, n) => sum + x * pair.re[n] + im[n] * pair.im[n], 0);
    const plain = inPair(viewComplex(linear, 4 * frame.layout.burstStartChips));
    expect(inPair(pair) / (4 * 512)).toBeLessThan(0.8);
    expect((inPair(burst) - plain) / inPair(pair)).toBeGreaterThan(0.4);
  });

  it('is a standard frame when nothing overlaps', () => {
    expect(modulateFrame(frameOf({ sf: 7, envelope }, 9))).toEqual(
      modulateFrame(frameOf({ sf: 7 }, 9)),
    );
  });
});

it('refuses an envelope that it does not know', () => {
  expect(() => frameOf({ sf: 7, envelope: 'flat' })).toThrow(/linear, limited, constant, got flat/);
});
