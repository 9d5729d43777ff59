import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { drawErrorCurves, drawSpectra, drawSpectrogram } from '../src/index.js';
import { svgToPng } from '../src/node/index.js';

/** The outline and place of each marker, inside the panel or in the legend. */
function markers(svg) {
  const pattern = /aria-roledescription="point" transform="translate\((.*?),(.*?)\)" d="(.*?)"/g;
  return [...svg.matchAll(pattern)].map(([, x, y, d]) => ({ x: Number(x), y: Number(y), d }));
}

const draw = (points, rest = {}) =>
  drawErrorCurves({ xTitle: 'SNR', curves: [{ label: 'a', points }], ...rest });

describe('error curves', () => {
  test('rates are placed by their logarithm, and no errors is an arrow at the bound', async () => {
    const points = [
      { x: 0, rate: 1e-1 },
      { x: 1, rate: 1e-2 },
      { x: 2, rate: 0, high: 1e-3 },
    ];
    const svg = await draw(points, { rateRange: [1e-4, 1] });
    const [first, second, bound] = markers(svg);
    expect([first.y, second.y, bound.y].map(Math.round)).toEqual([85, 170, 255]);
    expect(second.d).toBe(first.d);
    expect(bound.d).not.toBe(first.d);
    expect(svg).toContain('>Upper bound');
  });

  test('an interval gets a cap at each end', async () => {
    const svg = await draw([{ x: 0, rate: 1e-2, low: 1e-3, high: 1e-1 }], { rateRange: [1e-4, 1] });
    expect(markers(svg).map(({ y }) => Math.round(y))).toEqual(expect.arrayContaining([85, 255]));
  });

  test('eight labels get eight markers, for readers without colour', async () => {
    const curves = [...'abcdefgh'].map((label, x) => ({ label, points: [{ x, rate: 0.1 }] }));
    const svg = await drawErrorCurves({ xTitle: 'K', curves });
    expect(new Set(markers(svg).map(({ d }) => d)).size).toBe(8);
  });

  test('a label stays text, and the figure still renders as a PNG', async () => {
    const label = '</text><script>"&\u001b\ud800';
    const curves = [{ label, variant: label, points: [{ x: 0, rate: 0.1 }] }];
    const svg = await drawErrorCurves({ title: label, xTitle: label, curves });
    expect(svg).not.toContain('<script');
    const png = decode(await svgToPng(svg));
    expect(png.width).toBe(3 * Number(/width="(\d+)"/.exec(svg)[1]));
    // The margin above the panel holds only the title, so dark pixels there prove the font.
    expect(png.data.subarray(0, png.width * 4 * 75).some((value) => value < 64)).toBe(true);
  });

  test('bad points are refused by name', async () => {
    await expect(draw([])).rejects.toThrow('no points');
    await expect(draw([{ x: 0, rate: 0 }])).rejects.toThrow('upper bound');
    await expect(draw([{ x: 0, rate: Number.NaN }])).rejects.toThrow('from 0 to 1');
  });
});

test('a spectrum names its marked bins, and refuses one that it lacks', async () => {
  const figure = (bin) => ({
    yTitle: 'V',
    panels: [{ values: [0, 3, -1, 0], marks: [{ bin, label: 'peak' }] }],
  });
  expect(await drawSpectra(figure(1))).toContain('>peak<');
  await expect(drawSpectra(figure(4))).rejects.toThrow('from 0 to 3');
});

test('a shrunken spectrogram keeps one bright cell, in its place', async () => {
  const svg = await drawSpectrogram({
    powerDb: { shape: [2800, 10], get: (window, bin) => (window === 701 && bin === 8 ? 30 : 0) },
    timeSeconds: [0, 2],
    frequencyHz: [-1e5, 1e5],
    frames: [
      { startSeconds: 0.5, endSeconds: 1, lowHz: 0, highHz: 5e4, label: 'first' },
      { startSeconds: 0.51, endSeconds: 1, lowHz: 0, highHz: 5e4, label: 'hidden' },
    ],
  });
  const image = decode(Buffer.from(/base64,(.*?)"/.exec(svg)[1], 'base64'));
  expect([image.width, image.height]).toEqual([1400, 10]);
  expect(image.data.indexOf(255)).toBe(1400 + 350);
  expect(svg).toContain('d="M175,75h175v75h-175Z"');
  expect(svg).toContain('>first<');
  expect(svg).not.toContain('>hidden<');
});

test('a second copy of the package draws a PNG too', async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>';
  const copy = await import('../dist/node/png.js');
  expect(await copy.svgToPng(svg)).toEqual(await svgToPng(svg));
});
