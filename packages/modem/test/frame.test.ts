import { addChirp, createComplexBuffer, createOverlapGrid, viewComplex } from '@selora/dsp';
import { describe, expect, it } from 'vitest';
import {
  addFrame,
  airtimeSeconds,
  buildFrame,
  burstEfficiencyGain,
  frameLayout,
  modulateFrame,
  paperEfficiencyGain,
  signallingSymbols,
  spectralEfficiency,
  superpose,
} from '../src/index.js';

const PAYLOAD = new TextEncoder().encode('A chirp every sixth of a symbol');

function largestGap(a, b) {
  expect(a.re.length).toBe(b.re.length);
  return a.re.reduce((gap, x, n) => Math.max(gap, Math.hypot(x - b.re[n], a.im[n] - b.im[n])), 0);
}

describe('a standard frame', () => {
  it('follows the LoRa waveform, written out here, at an odd sample rate', () => {
    const frame = buildFrame(PAYLOAD, { sf: 7, syncWord: 0x34, phaseLaw: 'rotated' });
    const samples = modulateFrame(frame, 2.5);
    const turns = (s, u) => (u * u) / 256 + (s / 128 - (u < 128 - s ? 0.5 : 1.5)) * u;
    const opening = [0, 0, 0, 0, 0, 0, 0, 0, 24, 32];
    const expected = createComplexBuffer((12.25 + frame.symbols.length) * 128 * 2.5);
    for (let n = 0; n < expected.re.length; n++) {
      const t = n / 2.5 / 128;
      let phase = -turns(0, (t % 1) * 128);
      if (t < 10) phase = turns(opening[Math.floor(t)], (t % 1) * 128);
      if (t >= 12.25) phase = turns(frame.symbols[Math.floor(t - 12.25)], ((t - 12.25) % 1) * 128);
      expected.re[n] = Math.cos(2 * Math.PI * phase);
      expected.im[n] = Math.sin(2 * Math.PI * phase);
    }
    expect(largestGap(samples, expected)).toBeLessThan(1e-5);
  });

  it('has no gap or doubled sample between chirps, at any rate', () => {
    const frame = buildFrame(PAYLOAD, { sf: 7 });
    for (const rateHz of [137_500, 150_000, 994_065, 1_024_000, 2_400_000]) {
      const { re, im } = modulateFrame(frame, rateHz / 125_000);
      const odd = re.findIndex((x, n) => Math.abs(Math.hypot(x, im[n]) - 1) > 1e-4);
      expect(odd, `at ${rateHz} S/s`).toBe(-1);
    }
  });

  it("lasts as long as Semtech's formula says", () => {
    expect(airtimeSeconds(23, { sf: 7 })).toBeCloseTo(0.061696, 9);
    expect(airtimeSeconds(64, { sf: 12 })).toBeCloseTo(2.793472, 9);
    expect(spectralEfficiency(23, { sf: 7 })).toBeCloseTo(184 / 0.061696 / 125_000, 9);
  });
});

describe('an SE-LoRa frame', () => {
  it.each([
    { sf: 7, overlap: 6, phaseLaw: 'paper' },
    { sf: 8, overlap: 64, phaseLaw: 'rotated' },
    { sf: 5, overlap: 3, phaseLaw: 'rotated', implicitHeader: true },
  ])('is a standard opening, the signalling and one burst: %o', (options) => {
    const grid = createOverlapGrid(options);
    const frame = buildFrame(PAYLOAD, options);
    const samples = modulateFrame(frame);
    const standard = modulateFrame(buildFrame(PAYLOAD, { ...options, overlap: 1 }));
    const [field, burst] = [20.25 * grid.chips, 22.25 * grid.chips];
    expect(viewComplex(samples, 0, field)).toEqual(viewComplex(standard, 0, field));

    const signalling = createComplexBuffer(2 * grid.chips);
    for (const [i, symbol] of signallingSymbols(grid).flat().entries()) {
      addChirp(signalling, { sf: grid.sf, symbol, down: true, startSample: (i >> 1) * grid.chips });
    }
    expect(largestGap(viewComplex(samples, field, burst), signalling)).toBeLessThan(1e-5);
    const overlapped = superpose(grid, frame.symbols.subarray(8));
    expect(largestGap(viewComplex(samples, burst), overlapped)).toBeLessThan(1e-3);
  });

  it('starts its rotated chirps at the phases that the format fixes', () => {
    const frame = buildFrame(PAYLOAD, { sf: 7, overlap: 3, phaseLaw: 'rotated' });
    const burst = viewComplex(modulateFrame(frame), frame.layout.burstStartChips);
    const expected = createComplexBuffer(burst.re.length);
    for (const [slot, symbol] of frame.symbols.subarray(8).entries()) {
      const startSample = 42 * slot;
      const phaseTurns = (19 * slot) / 64 - (startSample * (startSample - 2 * symbol + 128)) / 256;
      addChirp(expected, { sf: 7, symbol, startSample, phaseTurns });
    }
    expect(largestGap(burst, expected)).toBeLessThan(1e-5);
  });

  it('is a standard frame when the payload fits in the header block', () => {
    const options = { sf: 12, overlap: 8, crc: false };
    expect(frameLayout(2, options)).toEqual(frameLayout(2, { ...options, overlap: 1 }));
    expect(frameLayout(3, options).overlap).toBe(8);
  });

  it('is conjugated whole by invertIq, and is the same when made in pieces', () => {
    const options = { sf: 7, overlap: 5, phaseLaw: 'rotated' };
    const { re, im } = modulateFrame(buildFrame(PAYLOAD, options), 1.7);
    const inverted = buildFrame(PAYLOAD, { ...options, invertIq: true });
    const pieces = createComplexBuffer(re.length);
    for (let start = 0; start < re.length; start += 999) {
      const piece = viewComplex(pieces, start, start + 999);
      addFrame(piece, inverted, { samplesPerChip: 1.7, startSample: -start });
    }
    expect(largestGap(pieces, { re, im: im.map((y) => -y) })).toBeLessThan(1e-4);
  });

  it("gains what the paper's formula says, and a little more when K does not divide M", () => {
    expect(paperEfficiencyGain(15, 50)).toBeCloseTo(10.72, 2);
    const gain = (overlap) => burstEfficiencyGain(createOverlapGrid({ sf: 7, overlap }), 50);
    expect(gain(4)).toBeCloseTo(paperEfficiencyGain(4, 50), 12);
    expect(gain(6)).toBeCloseTo((50 * 128) / (49 * 21 + 128) - 1, 12);
  });
});
