import { describe, expect, test } from 'vitest';
import {
  createComplexBuffer,
  requireBytes,
  requireComplexBuffer,
  requireCount,
  requireFiniteSamples,
  requireInteger,
  requireNumber,
  requireOptions,
  requirePositive,
  requireSwitch,
  requireSymbols,
} from '../src/index.js';

const NAMES = ['sf', 'overlap', 'snrDb', 'sampleRateHz', 'offsetsHz', 'samplesPerChip', 'seed'];

describe('requireOptions', () => {
  test.each([
    ['snr', 'snrDb'],
    ['SNR', 'snrDb'],
    ['snr_db', 'snrDb'],
    ['snrdB', 'snrDb'],
    ['K', 'overlap'],
    ['overlpa', 'overlap'],
    ['overlaps', 'overlap'],
    ['SF', 'sf'],
    ['spreading_factor', 'sf'],
    ['sample_rate', 'sampleRateHz'],
    ['sampleRateMHz', 'sampleRateHz'],
    ['fs', 'sampleRateHz'],
    ['offsetHz', 'offsetsHz'],
    ['oversampling', 'samplesPerChip'],
  ])('refuses %s, and offers %s', (key, name) => {
    const call = () => requireOptions('Thing', { [key]: 1 }, NAMES);
    expect(call).toThrow(new TypeError(`Thing has no option "${key}": did you mean ${name}?`));
  });

  test.each(['label', 'chips', 'speed', 'samples', 'id', 's', 'constructor'])(
    'ignores the unrelated key %s',
    (key) => expect(() => requireOptions('Thing', { [key]: 1 }, NAMES)).not.toThrow(),
  );

  test('ignores a near miss that is unset, listed as unrelated, or beside the real option', () => {
    expect(() => requireOptions('Thing', { snr: undefined }, NAMES)).not.toThrow();
    expect(() => requireOptions('Thing', { snr: 1 }, NAMES, ['snr'])).not.toThrow();
    expect(() => requireOptions('Thing', { snr: 10, snrDb: 10 }, NAMES)).not.toThrow();
  });

  test('refuses a bare value in place of the options', () => {
    expect(() => requireOptions('Thing', 7, NAMES)).toThrow('as an object, got 7');
  });
});

const withNaN = createComplexBuffer(8);
withNaN.im[5] = Number.NaN;

test.each([
  [() => requireInteger('sf', '7', 5, 12), 'from 5 to 12, got "7"'],
  [() => requireCount('length', Number.NaN), 'length must be an integer of 0 or more, got NaN'],
  [() => requireNumber('snrDb', Infinity), 'snrDb must be a finite number, got Infinity'],
  [() => requireNumber('ppm', -1, 0), 'of 0 or more, got -1'],
  [() => requireNumber('ppm', [3], 0, 100), 'from 0 to 100, got an Array'],
  [() => requirePositive('rate', 0), 'above 0, got 0'],
  [() => requireSwitch('crc', 'false'), 'true or false, got "false"'],
  [() => requireComplexBuffer('samples', new Float32Array(4)), 'use fromInterleaved'],
  [() => requireComplexBuffer('samples', { re: [1, 2], im: [1] }), 'got 2 and 1'],
  [() => requireFiniteSamples('samples', withNaN), 'sample 5 is NaN'],
  [() => requireSymbols('symbols', [0, -1], 128), 'from 0 to 127, got -1 at index 1'],
  [() => requireBytes('payload', 'Hello'), 'TextEncoder'],
  [() => requireBytes('payload', new ArrayBuffer(2)), 'got an ArrayBuffer'],
  [() => requireBytes('payload', [256]), 'from 0 to 255'],
])('bad argument %# is named', (call, message) => expect(call).toThrow(message));
