import { expect, test } from 'vitest';
import * as dsp from '../src/index.js';

const grid = dsp.createOverlapGrid({ sf: 5, overlap: 2 });
const buffer = dsp.createComplexBuffer(32);
const shortIm = { re: buffer.re, im: new Float32Array(31) };

test.each([
  [() => dsp.createComplexBuffer(Number.NaN), 'length must be a finite number of 0 or more'],
  [() => dsp.createComplexBuffer(), 'got undefined'],
  [() => new dsp.Random(1).integer(-5), 'count must be'],
  [() => new dsp.Random('1'), 'got "1"'],
  [() => dsp.burstChips(grid, -1), 'chirpCount must be'],
  [() => dsp.burstChips({ sf: 7, overlap: 4 }, 3), 'must come from createOverlapGrid'],
  [() => dsp.createOverlapGrid({ sf: 7, K: 4 }), 'no option "K": did you mean overlap?'],
  [() => dsp.createOverlapGrid({ sf: '7' }), 'got "7"'],
  [() => dsp.createChirp({ sf: 7, phase: 0.25 }), 'did you mean phaseTurns'],
  [() => dsp.addChirp(buffer, { sf: 5, startSample: Number.NaN }), 'startSample must be'],
  [() => dsp.chirpPhaseTurns(grid, 0.5, 1), 'must be integers'],
  [() => dsp.viewComplex(buffer, Number.NaN), 'must be numbers'],
  [() => dsp.fromInterleaved('ab'), 'must be an array'],
  [() => new dsp.NoiseSource().addInto(buffer, null, new dsp.Random(1)), 'got null'],
  [() => dsp.spectrogram(buffer, { size: 8, hopSamples: 1 }), 'did you mean hop'],
  [() => dsp.dechirpedSpectra(grid, dsp.fromInterleaved([0, Number.NaN])), 'sample 0 is NaN'],
  [() => new dsp.Fft(32, 'plain'), 'options as an object'],
])('bad argument %# is refused with its cause', (call, message) => expect(call).toThrow(message));

test.each([
  () => dsp.meanPower(shortIm),
  () => dsp.toInterleaved(shortIm),
  () => dsp.concatComplex([buffer, shortIm]),
  () => dsp.copyComplexInto(shortIm, buffer),
  () => dsp.addChirp(shortIm, { sf: 5 }),
  () => dsp.dechirpedSpectra(grid, shortIm),
  () => new dsp.Fft(32).forwardInto(shortIm, buffer),
  () => new dsp.NoiseSource().addInto(shortIm, 1, new dsp.Random(1)),
])('a short im is refused by function %#', (call) => expect(call).toThrow('got 32 and 31'));

test('what gave a right answer is still taken', () => {
  expect(dsp.createComplexBuffer(0.07 * 100).re).toHaveLength(7);
  expect(dsp.meanPower({ re: [3], im: Float64Array.of(4) })).toBe(25);
  expect(dsp.createOverlapGrid({ ...grid, label: 'a', snrDb: 3 })).toEqual(grid);
});

test('a running spectrogram is as new after flush, and unchanged by finish', () => {
  const chirp = dsp.createChirp({ sf: 12, samplesPerChip: 3 });
  const running = new dsp.RunningSpectrogram({ size: 8, maxWindows: 16 });
  running.push(chirp);
  const first = running.flush();
  running.push(dsp.viewComplex(chirp, 0, 5000));
  running.finish();
  running.push(dsp.viewComplex(chirp, 5000));
  expect(running.flush()).toEqual(first);
});
