import { inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { curvesToPgfplots, drawCurves, drawSpectrogram } from '../src/index.js';
import { svgToPdf } from '../src/node/index.js';

const falling = (label, shift = 0) => ({
  label,
  points: [0, 1, 2, 3].map((x) => ({ x: x + shift, y: 10 ** -(x ** 2 / 2) })),
});
const FIGURE = {
  xTitle: 'SNR (dB)',
  yTitle: 'Rate',
  yScale: 'log',
  size: 'ieee-1col',
  curves: [falling('a'), falling('b', 0.2)],
};
const PIXELS_PER_TEX_PT = 96 / 72.27;

const sizeOf = (svg) => /width="(\d+)" height="(\d+)"/.exec(svg).slice(1).map(Number);
const textsOf = (svg) =>
  [...svg.matchAll(/<text[^>]*translate\((.*?),(.*?)\)[^>]*font-size="(.*?)px"[^>]*>(.*?)</g)].map(
    ([, x, y, size, text]) => ({ x: Number(x), y: Number(y), pt: 0.75 * Number(size), text }),
  );

describe('sizes', () => {
  test.each([
    ['ieee-1col', 252],
    ['ieee-2col', 516],
  ])("%s fills IEEEtran's %d pt, with no text under 8 pt", async (size, widthPt) => {
    const svg = await drawCurves({ ...FIGURE, size });
    expect(sizeOf(svg)[0]).toBe(Math.floor(widthPt * PIXELS_PER_TEX_PT));
    expect(Math.min(...textsOf(svg).map(({ pt }) => pt))).toBeCloseTo(8, 6);
  });

  test('a given size holds wherever the legend is, or is refused', async () => {
    const size = { widthMm: 101.6, heightMm: 76.2 };
    for (const legend of ['right', 'below', 'top-left']) {
      expect(sizeOf(await drawCurves({ ...FIGURE, size, legend }))).toEqual([384, 288]);
    }
    const curves = Array.from({ length: 50 }, (_, i) => falling(`A rather long name, ${i}`));
    await expect(drawCurves({ ...FIGURE, size, curves })).rejects.toThrow('make it higher');
  });
});

describe('the legend', () => {
  const anchorOf = (figure) => /anchor=([a-z ]+)/.exec(curvesToPgfplots(figure))[1];

  test('takes a corner that is free, or else goes below', () => {
    expect(anchorOf(FIGURE)).toBe('north east');
    const level = (y) => ({ label: `${y}`, points: [0, 1].map((x) => ({ x, y })) });
    const linear = { ...FIGURE, yScale: 'linear', yRange: [0, 1] };
    expect(anchorOf({ ...linear, curves: [level(0.9)] })).toBe('south west');
    expect(anchorOf({ ...linear, curves: [level(0.9), level(0.1)] })).toBe('north');
  });

  test('takes other texts, and refuses too many', async () => {
    const texts = textsOf(await drawCurves({ ...FIGURE, legendTexts: ['', 'Ours'] }));
    expect(texts.map(({ text }) => text).filter((text) => /^(a|b|Ours)$/.test(text))).toEqual([
      'Ours',
    ]);
    expect(() => curvesToPgfplots({ ...FIGURE, legendTexts: ['1', '2', '3'] })).toThrow('"a", "b"');
  });
});

describe('pgfplots', () => {
  test('holds the data, and breaks a line at infinity', () => {
    const points = [1, 2, Infinity, 4, 5].map((y, x) => ({ x, y, low: y - 0.25, high: y + 0.5 }));
    const source = curvesToPgfplots({
      ...FIGURE,
      yScale: 'linear',
      curves: [{ label: 'a', points }],
    });
    expect(source).toContain('{\n  (0,1)\n  (1,2)\n};');
    expect(source).toContain('{\n  (3,4)\n  (4,5)\n};');
    expect(source).toContain('(3,4) += (0,0.5) -= (0,0.25)');
    expect(source).not.toMatch(/Infinity|NaN/);
  });

  test('cuts a line that runs far outside, and keeps its slope', () => {
    const curves = [{ label: 'a', points: [-1e6, 1e6].map((x) => ({ x, y: x })) }];
    const limits = { yScale: 'linear', xRange: [0, 2], yRange: [0, 2] };
    expect(curvesToPgfplots({ ...FIGURE, ...limits, curves })).toMatch(/\(-1,-1\)\s+\(3,3\)/);
  });

  test("keeps a user's text from being obeyed", () => {
    const notes = [];
    const label = '5% {a} \\b\n$c_1^^5c$ é Ω 日';
    const source = curvesToPgfplots(
      { ...FIGURE, size: 'ieee-2col', curves: [falling(label)] },
      { notify: (note) => notes.push(note) },
    );
    expect(source).toContain(
      String.raw`\addlegendentry{5\% \{a\} \textbackslash{}b \$c\_1\textasciicircum{}\textasciicircum{}5c\$ \'{e} \ensuremath{\Omega} \ifdefined`,
    );
    expect(source).not.toMatch(/\^\^|^\$/m);
    expect(notes).toEqual([expect.stringContaining('cannot print 日')]);
  });
});

test('a PDF has the size of the figure, its font, its text and no picture', async () => {
  const notes = [];
  const svg = await drawCurves({ ...FIGURE, title: 'Ω) Tj <b> 日' });
  const bytes = Buffer.from(await svgToPdf(svg, { notify: (note) => notes.push(note) }));
  const pdf = bytes.toString('latin1');
  expect(pdf).toContain(
    `/MediaBox [0 0 ${sizeOf(svg)
      .map((px) => 0.75 * px)
      .join(' ')}]`,
  );
  expect(pdf.match(/\/BaseFont \S+/g)).toEqual(Array(2).fill(expect.stringContaining('+Arimo')));
  expect(pdf).toContain('/FontFile2');
  expect(pdf).not.toContain('/Subtype /Image');
  const streams = [...pdf.matchAll(/stream\n(.*?)\nendstream/gs)].map(([, data]) =>
    inflateSync(Buffer.from(data, 'latin1')).toString('latin1'),
  );
  expect(streams.find((stream) => stream.includes('begincmap'))).toContain('<03a9>');
  expect(notes).toEqual([expect.stringContaining('no 日')]);
});

test("a spectrogram's PDF holds its picture", async () => {
  const svg = await drawSpectrogram({
    powerDb: { shape: [7, 5], get: (window, bin) => window + bin },
    timeSeconds: [0, 2],
    frequencyHz: [0, 1e5],
    frames: [{ startSeconds: 0, endSeconds: 1, lowHz: 0, highHz: 5e4, label: 'a' }],
  });
  expect(Buffer.from(await svgToPdf(svg)).toString('latin1')).toMatch(/\/Width 7\s+\/Height 5/);
});
