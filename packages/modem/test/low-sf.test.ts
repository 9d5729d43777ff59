import { describe, expect, it } from 'vitest';
import {
  airtimeSeconds,
  buildFrame,
  CODING_RATES,
  decodeHeader,
  decodeLongInterleavedHeader,
  decodeSymbols,
  modulateFrame,
} from '../src/index.js';

const HELLO = new TextEncoder().encode('Hello');

describe('the SX126x form of SF5 and SF6', () => {
  // Worked out from the published rules by another encoder. No chip has confirmed them.
  it.each([
    [5, '5 4 0 1 1 5 2 2 11 30 16 18 12 23 8 29 27 8 5 0 16 15 17'],
    [6, '60 29 49 1 4 9 4 4 27 63 16 45 12 38 7 61 45 4 1 1 1 16 8'],
  ])('codes and decodes Hello at SF%i', (sf, expected) => {
    const { symbols, settings } = buildFrame(HELLO, { sf });
    expect(symbols.join(' ')).toBe(expected);
    expect(decodeHeader(symbols, sf)).toMatchObject({ length: 5, codingRate: '4/5', crc: true });
    expect(decodeSymbols(symbols, settings, 5)).toMatchObject({ payload: HELLO, crc: 'ok' });
  });

  it("has the airtime of Semtech's formula, which knows no LDRO", () => {
    for (let length = 1; length <= 255; length++) {
      for (let bits = 0; bits < 64; bits++) {
        const [sf, crc, header, ldro] = [5 + (bits & 1), bits & 2, bits & 4, bits & 8];
        const rate = 1 + (bits >> 4);
        const nibbles = 2 * length + (crc ? 4 : 0) + (header ? 5 : 0);
        const symbols = 12 + 6.25 + 8 + (4 + rate) * Math.ceil(Math.max(0, nibbles - sf) / sf);
        const seconds = airtimeSeconds(length, {
          sf,
          lowSfForm: 'sx126x',
          codingRate: CODING_RATES[rate - 1],
          crc: !!crc,
          implicitHeader: !header,
          ldro: !!ldro,
        });
        if (seconds !== (symbols * 2 ** sf) / 125e3) expect.fail(`${length} bytes, case ${bits}`);
      }
    }
  });

  it.each([5, 6])('at SF%i cuts the quarter chirp a chip short, and keeps its phase', (sf) => {
    const [chips, perChip] = [2 ** sf, 3];
    const frame = buildFrame(HELLO, { sf });
    const sweeps = [
      ...[...new Array(12).fill(0), 8, 16].map((shift) => [shift, 1, chips]),
      ...[chips, chips, chips / 4 - 1].map((length) => [0, -1, length]),
      ...[1, 1, ...frame.symbols].map((symbol) => [symbol - 1 + chips, 1, chips]),
    ];
    const { re, im } = modulateFrame(frame, perChip);
    let [n, turns, gap] = [0, 0, 0];
    for (const [shift, sign, length] of sweeps) {
      for (let i = 0; i < length * perChip; i++, n++) {
        const angle = 2 * Math.PI * turns;
        gap = Math.max(gap, Math.hypot(re[n] - Math.cos(angle), im[n] - Math.sin(angle)));
        turns += (sign * (((shift + (i + 0.5) / perChip) % chips) / chips - 0.5)) / perChip;
      }
    }
    expect(gap).toBeLessThan(1e-5);
    expect([...re.subarray(n), ...im.subarray(n)]).toEqual(new Array(2 * perChip).fill(0));
  });

  it('is not the default without a header', () => {
    const legacy = buildFrame(HELLO, { sf: 6, implicitHeader: true });
    expect(legacy.layout.headerStartChips).toBe(12.25 * 64);
    expect([...legacy.symbols.subarray(0, 8)].every((shift) => shift % 4 === 1)).toBe(true);
  });
});

it('a header that announces long interleaving is told from the others', () => {
  const tenBytesAtCode5 = [29, 9, 29, 77, 25, 1, 49, 125];
  expect(decodeHeader(tenBytesAtCode5, 7)).toBeUndefined();
  // 8 + ceil(96 bits * 5 / 4 / 7)
  const header = { length: 10, codingRate: '4/5', crc: true, symbolCount: 26 };
  expect(decodeLongInterleavedHeader(tenBytesAtCode5, 7)).toMatchObject(header);
  expect(decodeLongInterleavedHeader(buildFrame(HELLO, { sf: 7 }).symbols, 7)).toBeUndefined();
});

it.each([
  ['4/5', true],
  ['4/8', false],
])('with no CRC, one wrong hard decision at %s makes doubtful %s', (codingRate, doubtful) => {
  const { symbols, settings } = buildFrame(HELLO, { sf: 7, codingRate, crc: false });
  const hit = symbols.with(9, symbols[9] ^ 45);
  expect(decodeSymbols(hit, settings, 5).doubtful).toBe(doubtful);
});
