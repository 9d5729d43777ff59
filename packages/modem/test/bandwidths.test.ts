import { expect, it } from 'vitest';
import { airtimeSeconds, CHIP_BANDWIDTHS_HZ, chipBandwidthHz, needsLdro } from '../src/index.js';

it.each([
  [[7800, 7810], 7812.5],
  [[10_400, 10_420], 500_000 / 48],
  [[15_600, 15_630], 15_625],
  [[20_800, 20_830], 500_000 / 24],
  [[31_200, 31_300], 31_250],
  [[41_700, 41_600, 41_670, 41_667], 500_000 / 12],
  [[200_000, 203_000], 203_125],
  [[400_000, 406_000], 406_250],
  [[800_000, 812_000], 812_500],
  [[1_600_000], 1_625_000],
])('%j stand for %d Hz', (printed, exact) => {
  for (const each of printed) expect(chipBandwidthHz(each)).toBe(exact);
});

it('leaves a true or a deliberate bandwidth alone', () => {
  for (const hertz of [...CHIP_BANDWIDTHS_HZ, 125_010, 124_000, 41_650, 100_000, 1e6, 125]) {
    expect(chipBandwidthHz(hertz)).toBe(hertz);
  }
});

it('turns LDRO on for SF11 and SF12 at 2.4 GHz', () => {
  expect([10, 11, 12].map((sf) => needsLdro(sf, 1_625_000))).toEqual([false, true, true]);
  expect(needsLdro(11, 250_000)).toBe(false);
  // 8 + 4.25 + 8 + 5 ceil(199 / 10) symbols, by Semtech's formula.
  expect(airtimeSeconds(100, { sf: 12, bandwidthHz: 812_500 })).toBeCloseTo(0.6062, 4);
});
