import { mergeResults, resultToCsv, simulate } from '@selora/sim';
import { describe, expect, test } from 'vitest';
import { resultFigure } from '../src/index.js';

const BRIEF = { sf: 5, symbols: 8, maxFrames: 4, snrDb: -12, minErrors: 0 };

async function study(scenario, plugins) {
  return { name: 'study', result: await simulate({ ...BRIEF, ...scenario }, { plugins }) };
}

const namesOf = ({ curves }) =>
  curves.map(({ label, variant }) => (variant ? `${label} | ${variant}` : label));
const xsOf = ({ points }) => points.map(({ x }) => x);

describe('the legend', () => {
  test.each([
    [{ doppler: ['none', 10, 2000] }, ['No Doppler', 'Doppler 10 Hz', 'Doppler 2 kHz']],
    [{ symbols: [8, 9] }, ['8 symbols', '9 symbols']],
    [{ antennas: [1, 2] }, ['1 antenna', '2 antennas']],
    [{ overlap: 2, effort: ['fast', 'normal'] }, ['fast effort', 'normal effort']],
    [{ channel: ['awgn', 'rician'], ricianKDb: -3 }, ['AWGN', 'Rician (factor −3 dB)']],
    [
      { scheme: ['se-lora', 'psk'], overlap: [1, 2], detector: 'conventional' },
      ['Plain LoRa', 'SE-LoRa, K = 2', 'PSK (4 phases)'],
    ],
    [
      { overlap: [2, 3], detector: ['sic', 'genie-sic'] },
      [2, 3].flatMap((k) => [`K = ${k} | SIC detector`, `K = ${k} | Genie-aided SIC (bound)`]),
    ],
    [{ overlap: 2, detector: 'genie-sic' }, ['Genie-aided SIC (bound)']],
  ])('names what differs in %j, from the result and from its CSV', async (scenario, names) => {
    const source = await study({ ...scenario, label: '=1+1, "x"' });
    const figure = resultFigure([source], { theory: false });
    expect(namesOf(figure)).toEqual(names);
    expect(figure.title).toMatch(/^=1\+1, "x", /);
    const csv = resultToCsv(source.result);
    expect(resultFigure([{ name: 'study', csv }], { theory: false })).toEqual(figure);
  });

  test("names a plugin's parameter, which can also be the x axis", async () => {
    const mine = () => ({ apply: () => ({ re: -1, im: 0 }) });
    const source = await study(
      { channel: 'mine', parameters: { depth: [1, 2] } },
      { channels: { mine } },
    );
    expect(namesOf(resultFigure([source]))).toEqual(['depth = 1', 'depth = 2']);
    expect(resultFigure([source], { x: 'depth' }).curves.map(xsOf)).toEqual([[1, 2]]);
  });
});

describe('against a setting', () => {
  test('each SNR is a curve, which goes on through K = 1', async () => {
    const source = await study({ overlap: [3, 1, 2], snrDb: [-12, -10] });
    const figure = resultFigure([source], { x: 'k' });
    expect(namesOf(figure)).toEqual(['SNR −12 dB', 'SNR −10 dB']);
    expect(figure.curves.map(xsOf)).toEqual(Array(2).fill([1, 2, 3]));
    const wanted = source.result.points.find(
      ({ overlap, snrDb }) => overlap === 2 && snrDb === -10,
    );
    const { curves } = resultFigure([source], { x: 'overlap', where: { snr: ['-10'], k: [2] } });
    expect(curves.flatMap(({ points }) => points)).toMatchObject([{ x: 2, y: wanted.ser }]);
  });

  test('names make an axis of names', async () => {
    const figure = resultFigure([await study({ channel: ['rayleigh', 'awgn'] })], { x: 'channel' });
    expect([figure.xNames, figure.curves.map(xsOf)]).toEqual([['Rayleigh', 'AWGN'], [[0, 1]]]);
  });

  test('a genie is a bound on the axis too, and its curve is not', async () => {
    const source = await study({ overlap: 2, detector: ['genie-sic', 'sic'] });
    const figure = resultFigure([source], { x: 'detector' });
    expect(figure.xNames).toEqual(['Genie-aided SIC (bound)', 'SIC detector']);
    expect(namesOf(figure)).toEqual(['Simulated']);
  });

  test('a curve runs through settings that do not apply, but not through one that is off', async () => {
    const schemes = await study({ scheme: ['ssk', 'psk', 'fscss-im'] });
    expect(resultFigure([schemes], { x: 'scheme' }).curves.map(xsOf)).toEqual([[0, 1, 2]]);
    const efforts = await study({ overlap: [1, 2], effort: ['fast', 'normal'] });
    expect(resultFigure([efforts], { x: 'k' }).curves.map(xsOf)).toEqual(Array(2).fill([1, 2]));
    const parts = [await study({ sf: 5 }), await study({ sf: 6, antennas: 2 })];
    const merged = { name: 'study', result: mergeResults(parts) };
    expect(resultFigure([merged], { x: 'sf' }).curves.map(xsOf)).toEqual([[5], [6]]);
  });

  test('a setting that no result has is refused with those that it has', async () => {
    const source = await study({});
    expect(() => resultFigure([source], { x: 'doppler' })).toThrow(/"doppler".*snr.*overlap/);
    expect(() => resultFigure([source], { y: 'snr', x: 'sf' })).toThrow('search for a target');
  });
});

describe('a search', async () => {
  const search = { snrDb: undefined, targetBer: 0.02, minErrors: 20, maxFrames: 200 };
  const source = await study({ ...search, overlap: [1, 8], detector: 'conventional' });
  const [plain] = source.result.targets;

  test('gives the level that was needed, and infinity at a floor', () => {
    for (const each of [source, { name: 'study', csv: resultToCsv(source.result) }]) {
      const { yTitle, curves } = resultFigure([each], { x: 'overlap' });
      expect(yTitle).toBe('Eb/N0 for BER 0.02 (dB)');
      expect(curves[0].points.map(({ y }) => y)).toEqual([
        expect.closeTo(plain.ebn0Db, 5),
        Infinity,
      ]);
    }
  });

  test("gives efficiency beside Shannon's limit, and tells of a floor", () => {
    const notes = [];
    const notify = (note) => notes.push(note);
    const [shannon, ...others] = resultFigure([source], { y: 'efficiency', notify }).curves;
    expect(others).toMatchObject([
      { label: expect.stringMatching(/^Plain LoRa/), points: [{ y: 5 / 32 }] },
    ]);
    expect(shannon.points.at(-1)).toEqual({ x: 0, y: 1 });
    expect(notes).toEqual([expect.stringMatching(/error floor.*K = 8/)]);
  });
});

test("somebody else's table joins a result only on the same axes", async () => {
  const sources = [await study({}), { name: 'theirs', csv: 'EbN0,BER\n1,0.1\n2,0.01\n' }];
  expect(() => resultFigure(sources)).toThrow('theirs: no column holds SNR');
  const figure = resultFigure(sources, { x: 'ebn0', y: 'ber' });
  expect(namesOf(figure)).toEqual(['Plain LoRa theory', 'Conventional detector', 'theirs']);
});

test('a weighted result is drawn by its rates, and so is its CSV', async () => {
  const fading = { channel: 'rayleigh', snrDb: 20, maxFrames: 300 };
  const source = await study({ ...fading, estimator: 'weighted' });
  const figure = resultFigure([source], { theory: false });
  const [{ ser, serInterval }] = source.result.points;
  expect(figure.curves[0].points).toEqual([
    { x: 20, y: ser, low: serInterval[0], high: serInterval[1] },
  ]);
  const csv = resultToCsv(source.result);
  expect(resultFigure([{ name: 'study', csv }], { theory: false })).toEqual(figure);
});
