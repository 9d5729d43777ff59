import { requireOptions } from '@selora/dsp';
import { COLOR_SCHEME, createHeatMap, type Matrix } from './heat-map.js';
import { INK, type Layer, renderSvg, titleHeight } from './render.js';
import { FONT_SIZE, textWidth, wrapText } from './text.js';

/** A box on a spectrogram. */
export interface MarkedFrame {
  readonly startSeconds: number;
  readonly endSeconds: number;
  readonly lowHz: number;
  readonly highHz: number;
  /** Left out where it would cover the label of an earlier frame. */
  readonly label: string;
  /** Draws the box dashed and orange. */
  readonly failed?: boolean;
}

export interface SpectrogramFigure {
  /**
   * Windows by bins, lowest frequency first; an `ndarray` fits. Past 1400 windows or 600 bins,
   * a pixel shows the largest of the values it covers.
   */
  readonly powerDb: Matrix;
  /** The start of the first window and the end of the last. */
  readonly timeSeconds: readonly [number, number];
  /** The lower edge of the first bin and the upper edge of the last. */
  readonly frequencyHz: readonly [number, number];
  readonly frames?: readonly MarkedFrame[];
  readonly title?: string;
}

const OPTIONS = ['powerDb', 'timeSeconds', 'frequencyHz', 'frames', 'title'] as const;
const WIDTH = 700;
const HEIGHT = 300;
const LABEL_HEIGHT = FONT_SIZE + 3;
/** From here up, an axis in kilohertz would have long labels. */
const MEGAHERTZ_FROM_HZ = 5e6;

/** Power over time and frequency, with a labelled box around each frame, as SVG text. */
export async function drawSpectrogram(figure: SpectrogramFigure): Promise<string> {
  requireOptions('drawSpectrogram', figure, OPTIONS);
  const { timeSeconds, frequencyHz } = figure;
  for (const [name, [from, to]] of Object.entries({ timeSeconds, frequencyHz })) {
    if (!(Number.isFinite(to - from) && to > from)) {
      throw new RangeError(`${name} must be two finite numbers that rise, got ${from} and ${to}`);
    }
  }
  const { url, rangeDb } = await createHeatMap(figure.powerDb);
  const [timeUnit, seconds] = timeSeconds[1] < 1 ? ['ms', 1e-3] : ['s', 1];
  const [frequencyUnit, hertz] = frequencyHz[1] < MEGAHERTZ_FROM_HZ ? ['kHz', 1e3] : ['MHz', 1e6];
  const axis = (title: string, range: readonly number[], unit: number) => ({
    type: 'quantitative' as const,
    scale: { domain: range.map((value) => value / unit), nice: false, zero: false },
    axis: { title, grid: false, tickCount: 8, format: '~f' },
  });
  const x = axis(`Time (${timeUnit})`, timeSeconds, seconds);
  const y = axis(`Frequency (${frequencyUnit})`, frequencyHz, hertz);
  const title = wrapText(figure.title, WIDTH, FONT_SIZE + 1);
  const padding = { left: 76, top: titleHeight(title), right: 80, bottom: 46 };

  const svg = await renderSvg({
    title,
    width: WIDTH,
    height: HEIGHT,
    padding,
    autosize: 'none',
    layer: [
      {
        // Draws nothing itself: it brings the axes and the colour bar.
        data: { values: [{ x: 0, y: 0, db: 0 }] },
        mark: { type: 'point', size: 0, opacity: 1 },
        encoding: {
          x: { field: 'x', ...x },
          y: { field: 'y', ...y, axis: { ...y.axis, titleX: -56 } },
          fill: {
            field: 'db',
            type: 'quantitative',
            scale: { domain: rangeDb, scheme: COLOR_SCHEME, nice: false },
            legend: {
              title: 'Power (dB)',
              titleOrient: 'right',
              titleFontWeight: 'normal',
              titleFontSize: FONT_SIZE + 1,
              labelFontSize: FONT_SIZE,
              gradientLength: HEIGHT,
              gradientThickness: 12,
              offset: 10,
            },
          },
        },
      },
      ...frameLayers(figure),
    ],
  });
  // Without a DOM Vega cannot load an image, so it goes in here, under all that Vega drew.
  const image =
    `<image x="${padding.left}" y="${padding.top}" width="${WIDTH}" height="${HEIGHT}" ` +
    `preserveAspectRatio="none" xlink:href="${url}"/>`;
  return svg.replace('<g ', `${image}<g `);
}

function frameLayers({ frames = [], timeSeconds, frequencyHz }: SpectrogramFigure): Layer[] {
  const place = (value: number, [from, to]: readonly number[], size: number): number =>
    size * Math.min(1, Math.max(0, (value - from) / (to - from)));
  const boxes = frames.map((frame) => ({
    x: place(frame.startSeconds, timeSeconds, WIDTH),
    x2: place(frame.endSeconds, timeSeconds, WIDTH),
    y: HEIGHT - place(frame.highHz, frequencyHz, HEIGHT),
    y2: HEIGHT - place(frame.lowHz, frequencyHz, HEIGHT),
    label: frame.label,
    failed: frame.failed === true,
  }));
  const labels: typeof boxes = [];
  for (const box of boxes) {
    const width = textWidth(box.label) + 6;
    const x = Math.max(0, Math.min(box.x, WIDTH - width));
    const y = Math.max(0, box.y - LABEL_HEIGHT);
    const tag = { ...box, x, x2: x + width, y, y2: y + LABEL_HEIGHT };
    const covers = (other: typeof tag): boolean =>
      tag.x < other.x2 && other.x < tag.x2 && tag.y < other.y2 && other.y < tag.y2;
    if (box.label !== '' && !labels.some(covers)) labels.push(tag);
  }

  const pixels = (field: string) => ({ field, type: 'quantitative' as const, scale: null });
  const corner = { x: pixels('x'), y: pixels('y') };
  const encoding = { ...corner, x2: { field: 'x2' }, y2: { field: 'y2' } };
  const color = { expr: "datum.failed ? '#ffb000' : 'white'" };
  const strokeDash = { expr: 'datum.failed ? [5, 3] : null' };
  return [
    {
      data: { values: boxes },
      mark: { type: 'rect', filled: false, stroke: color, strokeDash, strokeWidth: 1.3 },
      encoding,
    },
    { data: { values: labels }, mark: { type: 'rect', fill: color }, encoding },
    {
      data: { values: labels },
      mark: { type: 'text', align: 'left', dx: 3, dy: LABEL_HEIGHT / 2, color: INK },
      encoding: { ...corner, text: { field: 'label' } },
    },
  ];
}
