import { borderLayer, INK, type Layer, renderSvg } from '../render.js';
import type { CurvesFigure } from './figure.js';
import { listLabels } from './labels.js';
import { type LaidAxis, type Layout, layOut } from './layout.js';
import { LEGEND_SPACING } from './legend.js';
import {
  ARROW_LENGTH,
  type CurveStyle,
  GRID_COLORS,
  keyRise,
  MARKER_RADIUS,
  type Shape,
  STROKES,
} from './style.js';

/** The outlines that Vega has no name for, in marker radii. */
const OUTLINES: Partial<Record<Shape | 'cap' | 'side-cap', string>> = {
  star: 'M0,-1.3L.34,-.47L1.24,-.4L.55,.18L.76,1.05L0,.58L-.76,1.05L-.55,.18L-1.24,-.4L-.34,-.47Z',
  'arrow-down': `M-1.1,0H1.1M0,0V${ARROW_LENGTH}M-.8,2.3L0,${ARROW_LENGTH}L.8,2.3`,
  'arrow-up': `M0,${ARROW_LENGTH}V0M-.8,1.1L0,0L.8,1.1`,
  cap: 'M-.8,0H.8',
  'side-cap': 'M0,-.8V.8',
};
const TICK_LENGTH = 4;

/** Curves on linear or logarithmic axes, as SVG text. */
export async function drawCurves(figure: CurvesFigure): Promise<string> {
  const layout = layOut(figure);
  const { panel, padding, page } = layout;
  const encoding = {
    x: { field: 'x', ...encodeAxis(layout.x, page.weight) },
    y: { field: 'y', ...encodeAxis(layout.y, page.weight) },
  };
  const { beneath, above } = labelLayers(layout);
  return renderSvg({
    ...panel,
    padding,
    autosize: 'none',
    view: { stroke: null },
    layer: [
      { encoding, layer: traceLayers(layout) },
      borderLayer(panel.width, panel.height, STROKES.border * page.weight),
      beneath,
      ...legendLayers(layout),
      above,
    ],
  });
}

/** Vega draws the grid and the ticks. Their labels are placed by the layout. */
function encodeAxis({ scale, low, high, major, minor }: LaidAxis, weight: number) {
  const majors = major.map(({ value }) => value);
  const isMajor = `indexof(${JSON.stringify(majors)}, datum.value) >= 0`;
  return {
    type: 'quantitative' as const,
    scale: {
      type: scale,
      domain: [low, high],
      nice: false,
      ...(scale !== 'log' && { zero: false }),
    },
    axis: {
      title: null,
      labels: false,
      values: [...minor, ...majors],
      gridColor: { expr: `${isMajor} ? '${GRID_COLORS.major}' : '${GRID_COLORS.minor}'` },
      gridWidth: STROKES.grid * weight,
      tickSize: { expr: `${TICK_LENGTH * weight} * (${isMajor} ? 1 : 0.5)` },
      tickWidth: STROKES.border * weight,
      tickRound: false,
      translate: 0,
    },
  };
}

// Each datum carries its own look, since Vega-Lite is slow to compile a layer for every curve.
function lineDatum({ color, dash = [] }: CurveStyle, weight: number): object {
  return { color, dash: dash.length > 0 ? dash.map((length) => length * weight) : null };
}

function markerDatum({ color, hollow }: CurveStyle, shape: Shape | 'cap' | 'side-cap'): object {
  const isOpen = /arrow|cap/.test(shape);
  return { color, shape: OUTLINES[shape] ?? shape, fill: isOpen ? null : hollow ? 'white' : color };
}

function lineLook(weight: number) {
  const strokeWidth = STROKES.curve * weight;
  return { stroke: { expr: 'datum.color' }, strokeDash: { expr: 'datum.dash' }, strokeWidth };
}

function markerMark(weight: number) {
  return {
    type: 'point',
    shape: { expr: 'datum.shape' },
    stroke: { expr: 'datum.color' },
    strokeWidth: STROKES.marker * weight,
    fill: { expr: 'datum.fill' },
    size: (2 * MARKER_RADIUS * weight) ** 2,
    opacity: 1,
  } as const;
}

function traceLayers({ traces, page: { weight } }: Layout): Layer[] {
  const lines: object[] = [];
  const theories: object[] = [];
  const bars: object[] = [];
  const marks: object[] = [];
  let run = 0;
  for (const { style, theory, runs, markers, upperBounds, infinities } of traces) {
    const line = lineDatum(style, weight);
    const mark = (shape: Parameters<typeof markerDatum>[1], x: number, y: number): number =>
      marks.push({ ...markerDatum(style, shape), x, y });
    for (const points of runs) {
      run++;
      for (const [order, { x, y }] of points.entries()) {
        (theory ? theories : lines).push({ ...line, run, order, x, y });
      }
    }
    for (const { x, y, low, high, xLow, xHigh } of markers) {
      if (high > low) {
        bars.push({ ...line, x, x2: x, y: low, y2: high });
        for (const end of [low, high]) mark('cap', x, end);
      }
      if (xHigh > xLow) {
        bars.push({ ...line, x: xLow, x2: xHigh, y, y2: y });
        for (const end of [xLow, xHigh]) mark('side-cap', end, y);
      }
      if (style.shape) mark(style.shape, x, y);
    }
    for (const { x, y } of upperBounds) mark('arrow-down', x, y);
    for (const { x, y } of infinities) mark('arrow-up', x, y);
  }
  const lineLayer = (values: object[]): Layer => ({
    data: { values },
    mark: { type: 'line', ...lineLook(weight), strokeJoin: 'round', clip: true, aria: false },
    encoding: { detail: { field: 'run' }, order: { field: 'order' } },
  });
  const barLook = { stroke: { expr: 'datum.color' }, strokeWidth: STROKES.bar * weight };
  return [
    lineLayer(lines),
    {
      data: { values: bars },
      mark: { type: 'rule', ...barLook, clip: true, aria: false },
      encoding: { x2: { field: 'x2' }, y2: { field: 'y2' } },
    },
    { data: { values: marks }, mark: { ...markerMark(weight), clip: true } },
    // Last, or the curves that agree with theory would hide it.
    lineLayer(theories),
  ];
}

const pixels = (field: string) => ({ value: { expr: `datum.${field}` } });
const AT_PIXELS = { x: pixels('x'), y: pixels('y') };

/** The texts under the legend's box, and those on it. */
function labelLayers(layout: Layout): { beneath: Layer; above: Layer } {
  const layer = (values: object[]): Layer => ({
    data: { values },
    mark: {
      type: 'text',
      align: { expr: 'datum.align' },
      baseline: 'alphabetic',
      angle: { expr: 'datum.angle' },
      fontSize: { expr: 'datum.size' },
      aria: false,
    },
    encoding: { ...AT_PIXELS, text: { field: 'text' } },
  });
  const { panel, legend } = listLabels(layout);
  return { beneath: layer(panel), above: layer(legend) };
}

/** Vega's own legend cannot show a dashed line and a marker in one key. */
function legendLayers({ legend, page: { labelSize, weight } }: Layout): Layer[] {
  if (legend === undefined) return [];
  const keyWidth = LEGEND_SPACING.key * labelSize;
  const lines: object[] = [];
  const markers: object[] = [];
  for (const { style, ...cell } of legend.cells) {
    const [x, y] = [legend.x + cell.x, legend.y + cell.y];
    if (style.dash) lines.push({ ...lineDatum(style, weight), x, x2: x + keyWidth, y });
    if (style.shape === undefined) continue;
    const rise = keyRise(style, weight);
    markers.push({ ...markerDatum(style, style.shape), x: x + keyWidth / 2, y: y - rise });
  }
  const { x, y, width, height, place } = legend;
  const border = { stroke: INK, strokeWidth: STROKES.grid * weight };
  return [
    {
      data: { values: place === 'right' || place === 'below' ? [] : [{}] },
      mark: { type: 'rect', x, y, x2: x + width, y2: y + height, fill: 'white', ...border },
    },
    {
      data: { values: lines },
      mark: { type: 'rule', ...lineLook(weight) },
      encoding: { ...AT_PIXELS, x2: pixels('x2') },
    },
    { data: { values: markers }, mark: markerMark(weight), encoding: AT_PIXELS },
  ];
}
