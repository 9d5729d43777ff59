import { describe, expect, it } from 'vitest';
import {
  findName,
  quote,
  readCodingRate,
  readNumber,
  readNumbers,
  readSyncWord,
  readTime,
  unknownName,
} from '../src/spelling/index.js';

describe('a number', () => {
  it.each([
    ['-8dB', 'dB', -8],
    ['\u20138.5 dB', 'dB', -8.5],
    ['\u22128', undefined, -8],
    ['2.4Msps', 'Hz', 2_400_000],
    ['1.024 MS/s', 'Hz', 1_024_000],
    ['62.5\u00a0kHz', 'Hz', 62_500],
    ['1e6', 'Hz', 1e6],
    ['SF7', 'SF', 7],
    ['K=4', 'K', 4],
    ['10%', 'share', 0.1],
    ['20 ppm', 'ppm', 20],
    ['0x34', undefined, 52],
    ['\uff11\uff12', undefined, 12],
  ])('%s as %s is %d', (text, unit, value) => expect(readNumber(text, unit)).toBe(value));

  it.each([
    ['', undefined],
    ['k', 'Hz'],
    ['1e999', undefined],
    ['125k', undefined],
    ['-8dBm', 'dB'],
    ['8dB', 'Hz'],
    ['1,5', undefined],
    ['1 5', undefined],
    ['Infinity', undefined],
  ])('%j as %s is none', (text, unit) => expect(readNumber(text, unit)).toBeUndefined());
});

describe('a list', () => {
  const read = (text, unit) => readNumbers(text, { name: 'x', unit, maxCount: 100 });

  it.each([
    ['7-9', 'SF', [7, 8, 9]],
    ['SF7\u2013SF9, 12', 'SF', [7, 8, 9, 12]],
    ['7..9;11', 'SF', [7, 8, 9, 11]],
    ['-3--1', 'dB', [-3, -2, -1]],
    ['-1dB to 1dB', 'dB', [-1, 0, 1]],
    ['0:-0.1:-0.3', 'dB', [0, -0.1, -0.2, -0.3]],
    ['1e-3,1e-2', undefined, [0.001, 0.01]],
    ['-400k:200k:400k', 'Hz', [-400e3, -200e3, 0, 200e3, 400e3]],
    ['7,,x-y', 'SF', [7, '', 'x-y']],
  ])('%s', (text, unit, values) => expect(read(text, unit)).toEqual(values));

  it('refuses a range that leads nowhere, or too far', () => {
    for (const text of ['9-7', '1:0:2', '1:2:3:4', '1:x']) expect(() => read(text)).toThrow(/STEP/);
    expect(() => read('0:1e12')).toThrow('x has too many values: the limit is 100');
  });
});

it('reads a coding rate as each tool writes it', () => {
  const texts = ['4/5', '5', '1', 'CR4/6', '4_7', '48', '4', '4/9', '9', '0', ''];
  expect(texts.map(readCodingRate).join()).toBe('4/5,4/5,4/5,4/6,4/7,4/8,4/8,,,,');
});

it('reads a sync word as a byte or as the registers of an SX126x', () => {
  const texts = ['0x34', '52', '0x3444', '1424', '0x24B4', '2B', '34', '0x3445', '256', '-1'];
  expect(texts.map(readSyncWord).join()).toBe('52,52,52,18,43,43,34,,,');
});

it('reads a time as ISO 8601 or as a Unix time, and refuses one that no calendar has', () => {
  const noon = Date.parse('2024-01-31T12:00:00Z');
  const same = ['2024-01-31T12:00:00Z', '2024-01-31 12:00', '20240131_120000', '1706702400'];
  const zoned = ['2024-01-31T13:00+01:00', '2024-01-31 06:30:00 -0530', '1706702400000'];
  for (const text of [...same, ...zoned]) expect(readTime(text)).toBe(noon);
  expect(readTime('2024-01-31T12:00:00.00025Z') - noon).toBe(0.25);
  for (const text of ['2023-02-29', '2024-01-31T24:00', '01/02/2024', '12:00', '2024']) {
    expect(readTime(text)).toBeUndefined();
  }
});

it('finds a name however it is parted, and offers a near one', () => {
  expect(findName('Joint\u2013ML', ['sic', 'joint-ml'])).toBe('joint-ml');
  expect(unknownName('key', 'overlpa', ['sf', 'overlap']).message).toMatch(/mean "overlap"/);
});

it('quotes a value of any depth', () => {
  expect(quote(JSON.parse(`${'['.repeat(1e5)}${']'.repeat(1e5)}`)).length).toBeLessThanOrEqual(60);
});
