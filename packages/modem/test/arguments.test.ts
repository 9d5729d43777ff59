import { createComplexBuffer, createOverlapGrid } from '@selora/dsp';
import { expect, test } from 'vitest';
import * as modem from '../src/index.js';

const payload = new TextEncoder().encode('Hello');
const frame = modem.buildFrame(payload, { sf: 7 });
const build = (options) => () => modem.buildFrame(payload, { sf: 7, ...options });
const place = (placement) => () => modem.addFrame(createComplexBuffer(8), frame, placement);

test('text in place of bytes is a TypeError that shows the way', () => {
  expect(() => modem.buildFrame('Hello', { sf: 7 })).toThrow(TypeError);
  expect(() => modem.encodeSymbols('Hello', frame.settings)).toThrow('TextEncoder');
});

test.each([
  [() => modem.buildFrame([72, 300], { sf: 7 }), 'got 300 at index 1'],
  [build({ K: 4 }), 'did you mean overlap'],
  [build({ bandwidth: 250e3 }), 'did you mean bandwidthHz'],
  [build({ cr: '4/8' }), 'did you mean codingRate'],
  [build({ preamble: 12 }), 'did you mean preambleLength'],
  [build({ invertIQ: true }), 'did you mean invertIq'],
  [build({ sf: '7' }), 'got "7"'],
  [build({ ldro: 'off' }), 'ldro must be true or false'],
  [build({ crc: 'none' }), 'crc must be true or false'],
  [place({ start: 10 }), 'did you mean startSample'],
  [place({ amplitude: Number.NaN }), 'amplitude must be'],
  [() => modem.decodeSymbols(5, frame.settings, 1), 'must be an array'],
  [() => modem.needsLdro(12), 'bandwidth in hertz'],
  [() => modem.syncSymbols(0x34), 'sf must be'],
  [() => modem.readSyncWord(7, Number.NaN, 8), 'a shift must be'],
  [() => modem.paperEfficiencyGain('4', 50), 'got "4"'],
  [() => modem.superpose(createOverlapGrid({ sf: 7 }), [128]), 'got 128 at index 0'],
  [() => new modem.SignallingReader(7).read(createComplexBuffer(256)), 'amplitude must be'],
])('bad argument %# is refused with its cause', (call, message) => expect(call).toThrow(message));

test('what gave a right answer is still taken', () => {
  expect(modem.buildFrame([...payload], { sf: 7, crc: 1, label: 'a' }).symbols).toEqual(
    frame.symbols,
  );
  const received = { ...frame.settings, crc: 'ok', payload, length: 5, snrDb: 3, sampleCount: 9 };
  expect(modem.buildFrame(payload, received).symbols).toEqual(frame.symbols);
});
