import { expect, test } from 'vitest';
import { planLink, simulate } from '../dist/index.js';

test('plain LoRa has the airtime of the data sheet, and overlapping costs power', async () => {
  const { choices } = await planLink({ sf: 7, overlap: 8, payloadBytes: 255 });
  const [plain, overlapped] = choices;
  // 12.25 symbols of preamble and 378 of data, of 1.024 ms each.
  expect(plain).toMatchObject({ overlap: 1, paprDb: 0 });
  expect(plain.airtimeSeconds).toBeCloseTo(0.399616, 9);
  expect(plain.goodputBitsPerSecond).toBeCloseTo((0.9 * 2040) / 0.399616, 6);
  // The energy is that of the same chirps in less time, and of four more that signal K.
  const energyRatio = (10 ** (overlapped.meanPowerDb / 10) * overlapped.airtimeSeconds) / 0.399616;
  expect(energyRatio).toBeCloseTo(1.01, 1);
  expect(overlapped.peakPowerDb).toBeGreaterThan(15);
  expect(overlapped.peakPowerDb).toBeLessThan(20 * Math.log10(8));
  expect(overlapped.snrDb.peak - overlapped.snrDb.average).toBeCloseTo(overlapped.paprDb, 9);
});

test('a lower SF beats overlapping at equal peak power, but not at equal power per chirp', async () => {
  const { choices } = await planLink({ sf: [7, 8], overlap: 4, payloadBytes: 16 });
  expect(choices[3]).toMatchObject({ sf: 8, overlap: 4, beatenByPlainSf: { peak: 7 } });
  expect(choices[3].unbeaten).toContain('chirp');
  expect(choices[0].unbeaten).toContain('peak');
});

test('the stored figures agree with a live simulation of another payload', async () => {
  const link = {
    sf: 7,
    overlap: 4,
    payloadBytes: 24,
    targetFer: 0.5,
    minErrors: 25,
    maxFrames: 80,
  };
  const [stored, live] = [await planLink(link), await planLink(link, { simulate })];
  expect([stored.source, live.source]).toEqual(['stored', 'live']);
  for (const [i, choice] of stored.choices.entries()) {
    expect(Math.abs(choice.snrDb.chirp - live.choices[i].snrDb.chirp)).toBeLessThan(0.5);
  }
});

test('SF5 and SF6 are rivals by default, and beat overlapping at equal peak power', async () => {
  const { choices } = await planLink({ overlap: 2, payloadBytes: 100 });
  // 18.25 symbols before the data, and 8 + 5 ceil((209 - 5) / 5) of it, of 0.256 ms each.
  expect(choices[0]).toMatchObject({ sf: 5, overlap: 1 });
  expect(choices[0].airtimeSeconds).toBeCloseTo(231.25 * 0.256e-3, 9);
  const sf7 = choices.find(({ sf, overlap }) => sf === 7 && overlap === 2);
  expect(sf7.beatenByPlainSf.peak).toBeLessThan(7);
});

test('what is not stored is refused, not guessed', async () => {
  await expect(planLink({ overlap: 3 })).rejects.toThrow('K = 1, 2, 4, 8, 16 only');
  await expect(planLink({ codingRate: '4/8' })).rejects.toThrow('4/5 only');
});

test.each(['limited', 'constant'])(
  'a %s envelope needs the SNR that is planned',
  async (envelope) => {
    const link = { sf: 7, overlap: 8, phaseLaw: 'rotated', payloadBytes: 32 };
    const [, linear] = (await planLink({ ...link, targetFer: 0.3 })).choices;
    const [plain, shaped] = (await planLink({ ...link, targetFer: 0.3, envelope })).choices;
    expect([plain.envelope, plain.paprDb, shaped.envelope]).toEqual(['linear', 0, envelope]);
    expect(linear.snrDb.peak - shaped.snrDb.peak).toBeGreaterThan(4.5);
    const snrDb = [shaped.snrDb.chirp - 0.7, shaped.snrDb.chirp + 0.7];
    const { points } = await simulate({
      ...link,
      envelope,
      receiver: 'perfect',
      snrDb,
      maxFrames: 40,
    });
    expect(points.map(({ fer }) => fer > 0.3)).toEqual([true, false]);
  },
);
