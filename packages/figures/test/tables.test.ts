import { describe, expect, test } from 'vitest';
import { resultFigure } from '../src/index.js';

function read(csv, options = {}) {
  const notes = [];
  const notify = (note) => notes.push(note);
  const figure = resultFigure([{ name: 'file', csv }], { ...options, notify });
  const curves = figure.curves.map(({ label, points }) => [label, points.map((p) => [p.x, p.y])]);
  return { figure, notes, curves: Object.fromEntries(curves) };
}

const POINTS = [
  [-10, 0.125],
  [-9.5, 0.0012],
  [-9, 0.00003],
];

describe('one curve, however it was saved', () => {
  test.each(
    Object.entries({
      plain: 'snr,ber\n-10,0.125\n-9.5,0.0012\n-9,0.00003\n',
      'Excel, with a mark and Windows line ends':
        '\ufeffSNR (dB),BER\r\n-10,0.125\r\n-9.5,1.20E-03\r\n-9,3.00E-05\r\n,\r\n',
      'a German Excel': 'sep=;\nSNR;BER\n-10;0,125\n-9,5;1,20E-03\n-9;3,00E-05\n',
      'decimal commas in quotes': 'snr,ber\n-10,"0,125"\n"-9,5","0,0012"\n-9,"0,00003"\n',
      'decimal commas and no heading': '-10;0,125\n-9,5;0,0012\n-9;0,00003\n',
      'tabs, from bottom to top': 'BER\tSNR\n3e-5\t-9\n0.0012\t-9.5\n0.125\t-10\n',
      'cells formatted as percentages': 'snr,ber\n-10,12.5%\n-9.5,0.12%\n-9,0.003%\n',
      'a heading in percent': 'snr,BER (%)\n-10,12.5\n-9.5,0.12\n-9,0.003\n',
      'a row of units': 'SNR,BER\ndB,%\n-10,12.5\n-9.5,0.12\n-9,0.003\n',
      'titles above': 'My run\nFrames,1000\n\nSNR,BER\n−10,0.125\n−9.5,0.0012\n−9,0.00003\n',
      "MATLAB's writematrix": '-10,0.125\n-9.5,0.0012\n-9,3e-05\n',
      "MATLAB's save -ascii":
        '  -1.0000000e+01   1.2500000e-01\n  -9.5000000e+00   1.2000000e-03\n  -9.0000000e+00   3.0000000e-05\n',
      "NumPy's savetxt": '# run 7, seed 3\n# ber snr\n0.125 -10\n0.0012 -9.5\n3e-05 -9\n',
      'pandas, with its index': ',x,y\n0,-10,0.125\n1,-9.5,0.0012\n2,-9,0.00003\n',
      'counts and remarks beside it':
        'snr,errors,bits,ber,note\n-10,125,1000,0.125,"slow, but\nfine"\n-9.5,12,"10,000",0.0012,ok\n-9,3,100000,0.00003,ok\n',
      'a total below': 'snr,ber\n-10,0.125\n-9.5,0.0012\n-9,0.00003\nTotal,0.12623\n',
      'two files joined': 'snr,ber\n-10,0.125\n-9.5,0.0012\nsnr,ber\n-9,0.00003\n',
    }),
  )('%s', (_, csv) => {
    const { figure, curves, notes } = read(csv);
    expect(Object.values(curves)).toEqual([POINTS]);
    expect(figure.yScale).toBe('log');
    expect(notes).toEqual([]);
  });

  test('row vectors are refused until they are transposed', () => {
    const csv = '-10,-9.5,-9\n0.125,0.0012,3e-05\n';
    expect(() => read(csv)).toThrow('transpose');
    expect(read(csv, { transpose: true }).curves).toEqual({ file: POINTS });
    const named = 'SNR,-10,-9.5,-9\nBER,0.125,0.0012,3e-05\n';
    expect(() => read(named)).toThrow('transpose');
    expect(read(named, { transpose: true }).curves).toEqual({ file: POINTS });
  });
});

describe('several curves', () => {
  test.each([
    ['SNR,7,8\n1,0.1,0.2\n2,0.01,0.02\n', ['7', '8']],
    ['snr,mine,theirs\n1,0.1,0.2\n2,0.01,0.02\n', ['mine', 'theirs']],
    ['snr,SER a,BER a,SER b\n1,0.1,0.5,0.2\n2,0.01,0.5,0.02\n', ['SER a', 'SER b']],
    [',A,B\nSNR,BER,BER\n1,0.1,0.2\n2,0.01,0.02\n', ['A BER', 'B BER']],
    ['scheme,snr,ber\na,1,0.1\nb,1,0.2\na,2,0.01\nb,2,0.02\n', ['a', 'b']],
    ['scheme,snr,ber\na b,1,0.1\nc,1,0.2\nA\u00a0B.,2,0.01\nc,2,0.02\n', ['a b', 'c']],
    ['SF,snr,ber\n7,1,0.1\n7,2,0.01\n8,1,0.2\n8,2,0.02\n', ['SF = 7', 'SF = 8']],
    ['# rows: 2\n# columns: 3 x\n 1 0.1 0.2\n 2 0.01 0.02\n', ['file, column 2', 'file, column 3']],
    ['1,0.1,0.2\n2,0.01,0.02\n', ['file, column 2', 'file, column 3']],
  ])('%j', (csv, [first, second]) => {
    const points = (scale) => [0.1, 0.01].map((y, i) => [i + 1, scale * y]);
    expect(read(csv).curves).toEqual({ [first]: points(1), [second]: points(2) });
  });

  test('columns can be named, and limits become an interval', () => {
    const csv = 'a,b,rate,rate low,rate high\n9,1,0.1,0.05,0.2\n8,2,0,0,0.001\n';
    expect(read(csv, { columns: ['2', 'Rate'] }).figure.curves[0].points).toEqual([
      { x: 1, y: 0.1, low: 0.05, high: 0.2 },
      { x: 2, y: 0.001, upperBound: true },
    ]);
  });
});

test('a point that cannot be drawn is left out with a word', () => {
  const { curves, notes } = read('snr,ber\n1,0.1\n2,NaN\n3,#DIV/0!\n4,0\n');
  expect(curves).toEqual({ file: [[1, 0.1]] });
  expect(notes).toEqual([
    expect.stringMatching(/line 3 and 1 more.*no value/),
    expect.stringMatching(/line 5.*a rate of 0/),
  ]);
});

test.each([
  ['', 'empty'],
  ['snr,ber\n', 'no numbers'],
  ['PK\u0003\u0004\u0000', 'save the table as CSV'],
  ['snr,ber\n1,0.1\nabout 2,0.01\n3,0.001\n', 'line 3, column "snr": "about 2" is not a number'],
  ['about 1,0.1\n2,0.01\n3,0.001\n', 'line 1, column 1: "about 1" is not a number'],
  ['x,y\n(10),0.1\n(9),0.01\n', '"(10)" is not a number'],
  ['snr,ber\n-10,0,125\n-9,0,01\n', 'line 2 has 3 cells under 2 headings'],
  ['x;y\n1;1,250\n2;2,500\n', 'a decimal or thousands'],
  ['snr,ber\n1,12\n2,3\n', 'not a rate from 0 to 1'],
  ['snr,ber\n1,0.1\n1,0.2\n', 'lines 2 and 3 both have 1'],
  ['1 0.1 0.2\n2 0.02\n3 0.1 0.1\n', 'line 2 lacks a cell'],
  ['snr,ber\n1,"0.1\n2,0.01\n', 'not valid CSV'],
])('%j is refused: %s', (csv, cause) => {
  expect(() => read(csv)).toThrow(cause);
});

test('a column is never drawn as a quantity that it says it is not', () => {
  const csv = 'Eb/N0 [dB],BER\n1,0.1\n2,0.01\n';
  expect(() => read(csv, { x: 'snr' })).toThrow('no column holds SNR');
  expect(() => read(csv, { y: 'ser' })).toThrow('no column holds SER');
  expect(read(csv, { x: 'ebn0', y: 'ber' }).curves.file).toHaveLength(2);
});
