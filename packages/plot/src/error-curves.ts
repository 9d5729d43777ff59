import {
  type CurveStyle,
  LEGEND_ROW_HEIGHT,
  type LegendRow,
  LINE_LOOK,
  labelStyle,
  legendLayers,
  legendWidth,
  MARKER_MARK,
  MAX_LABELS,
  UPPER_BOUND_SHAPE,
  variantStyle,
} from './curve-style.js';
import { frameLayer, INK, type Layer, renderSvg, titleHeight, wrapTitle } from './render.js';

export interface ErrorPoint {
  readonly x: number;
  /** The error rate. A point whose rate is 0 is drawn as an upper bound, at `high`. */
  readonly rate: number;
  /** The ends of the interval, if there is one. */
  readonly low?: number;
  readonly high?: number;
}

export interface ErrorCurve {
  /** Curves with the same label share a colour, a marker and a line of the legend. */
  readonly label: string;
  /** Tells such curves apart, by dashes and hollow markers: a detector's name, for example. */
  readonly variant?: string;
  /** Draws a black line with no markers, which does not stretch the rate axis. */
  readonly theory?: boolean;
  readonly points: readonly ErrorPoint[];
}

export interface ErrorCurvesFigure {
  /** With at most 56 different labels. */
  readonly curves: readonly ErrorCurve[];
  readonly xTitle: string;
  /** `Symbol error rate` by default. */
  readonly yTitle?: string;
  readonly title?: string;
  /** The ends of the rate axis. By default, the powers of ten around the measured points. */
  readonly rateRange?: readonly [number, number];
}

const WIDTH = 440;
const HEIGHT = 340;

/** Error rates on a logarithmic axis, against SNR, K or anything else, as SVG text. */
export async function drawErrorCurves(figure: ErrorCurvesFigure): Promise<string> {
  const { curves, xTitle, yTitle = 'Symbol error rate' } = figure;
  requireRates(curves);
  const [bottom, top] = figure.rateRange ?? fitRateRange(curves);
  if (!(bottom > 0 && top > bottom && Number.isFinite(top))) {
    throw new RangeError(`rateRange must rise from above 0, got ${bottom} to ${top}`);
  }
  const { styles, legend } = assignStyles(curves);
  const xs = curves.flatMap((curve) => curve.points.map((point) => point.x));
  const left = xs.reduce((a, b) => Math.min(a, b));
  const right = xs.reduce((a, b) => Math.max(a, b));
  const margin = (right - left) * 0.025 || 1;
  const x = {
    field: 'x',
    type: 'quantitative' as const,
    scale: { domain: [left - margin, right + margin], nice: false, zero: false },
    axis: { title: xTitle, tickCount: 9, format: '~g' },
  };
  const y = {
    field: 'y',
    type: 'quantitative' as const,
    scale: { type: 'log' as const, domain: [bottom, top], nice: false },
    axis: { title: yTitle, titleX: -42, ...decadeAxis(bottom, top) },
  };
  const title = wrapTitle(figure.title, WIDTH + 40);

  return renderSvg({
    title,
    width: WIDTH,
    height: HEIGHT,
    padding: {
      left: 64,
      top: titleHeight(title),
      right: legendWidth(legend),
      bottom: Math.max(46, legend.length * LEGEND_ROW_HEIGHT + 8 - HEIGHT),
    },
    autosize: 'none',
    layer: [
      {
        encoding: { x, y },
        layer: curveLayers(curves, styles, bottom),
      },
      frameLayer(WIDTH, HEIGHT),
      ...legendLayers(legend, WIDTH),
    ],
  });
}

function requireRates(curves: readonly ErrorCurve[]): void {
  if (!curves.some((curve) => curve.points.length > 0)) {
    throw new RangeError('there are no points to draw');
  }
  for (const { label, points, theory } of curves) {
    for (const { x, rate, low = rate, high = rate } of points) {
      if (!Number.isFinite(x) || ![rate, low, high].every((value) => value >= 0 && value <= 1)) {
        throw new RangeError(
          `${label} needs a finite x and rates from 0 to 1, but not at x = ${x}`,
        );
      }
      if (high === 0 && !theory) {
        throw new RangeError(`${label} has a rate of 0 at x = ${x}: give its upper bound as high`);
      }
    }
  }
}

function fitRateRange(curves: readonly ErrorCurve[]): [number, number] {
  const measured = curves.filter((curve) => !curve.theory && curve.points.length > 0);
  let least = 1;
  let most = 1e-12;
  for (const { points } of measured.length > 0 ? measured : curves) {
    for (const { rate, high = rate } of points) {
      // An upper bound needs room below it for its arrow.
      least = Math.min(least, Math.max(rate > 0 ? rate / 1.2 : high / 2, 1e-12));
      most = Math.max(most, high);
    }
  }
  const bottom = Math.floor(Math.log10(least));
  return [10 ** bottom, 10 ** Math.max(Math.ceil(Math.log10(most)), bottom + 1)];
}

/** A labelled line at each power of ten, and faint ones between them while there is room. */
function decadeAxis(bottom: number, top: number) {
  const steps = top / bottom > 1e7 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const values: number[] = [];
  const labels: Record<string, string> = {};
  for (let power = Math.floor(Math.log10(bottom)); power <= Math.log10(top) + 1e-9; power++) {
    const raised = [...String(power)].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)] ?? '⁻');
    labels[String(Number(`1e${power}`))] = `10${raised.join('')}`;
    values.push(...steps.map((step) => Number(`${step}e${power}`)));
  }
  const label = `${JSON.stringify(labels)}[toString(datum.value)]`;
  return {
    values,
    labelExpr: `${label} || ''`,
    labelOverlap: false,
    labelFontSize: 13,
    gridColor: { expr: `${label} ? '#d0d0d0' : '#efefef'` },
    tickSize: { expr: `${label} ? 4 : 2` },
  };
}

function assignStyles(curves: readonly ErrorCurve[]): {
  styles: CurveStyle[];
  legend: LegendRow[];
} {
  const distinct = (names: (string | undefined)[]): string[] =>
    [...new Set(names)].filter((name) => name !== undefined);
  const measured = curves.filter((curve) => !curve.theory);
  const labels = distinct(measured.map((curve) => curve.label));
  const variants = distinct(measured.map((curve) => curve.variant));
  const theories = distinct(curves.map((curve) => (curve.theory ? curve.label : undefined)));
  if (labels.length > MAX_LABELS) {
    throw new RangeError(`a figure holds at most ${MAX_LABELS} labels, got ${labels.length}`);
  }
  const theoryStyle = (index: number): CurveStyle => ({ color: INK, ...variantStyle(index) });
  const styles = curves.map(({ label, variant, theory }) =>
    theory
      ? theoryStyle(theories.indexOf(label))
      : {
          ...labelStyle(labels.indexOf(label)),
          ...variantStyle(variant === undefined ? 0 : variants.indexOf(variant)),
        },
  );
  const legend: LegendRow[] = [
    ...theories.map((text, index) => ({ text, ...theoryStyle(index) })),
    ...labels.map((text, index) => ({ text, ...labelStyle(index), ...variantStyle(0) })),
    ...variants.map((text, i) => ({ text, color: '#777', shape: 'circle', ...variantStyle(i) })),
  ];
  if (measured.some((curve) => curve.points.some((point) => point.rate === 0))) {
    legend.push({ text: 'Upper bound: no errors', color: '#777', shape: UPPER_BOUND_SHAPE });
  }
  return { styles, legend };
}

function curveLayers(curves: readonly ErrorCurve[], styles: CurveStyle[], bottom: number): Layer[] {
  // A logarithmic axis has no 0, so anything far below the axis stops well outside the clip.
  const clamp = (rate: number): number => Math.max(rate, bottom / 1e6);
  const lines: object[] = [];
  const theories: object[] = [];
  const bars: object[] = [];
  const markers: object[] = [];
  curves.forEach(({ points, theory }, curve) => {
    for (const { x, rate, low = rate, high = rate } of points) {
      const point = { ...styles[curve], curve, x, y: clamp(rate) };
      if (theory) {
        theories.push(point);
        continue;
      }
      if (rate > 0) lines.push(point);
      if (rate > 0 && high > low) {
        const cap = { ...point, shape: 'M-.8,0H.8' };
        bars.push({ ...point, y: clamp(low), high });
        markers.push({ ...cap, y: clamp(low) }, { ...cap, y: high });
      }
      markers.push(rate > 0 ? point : { ...point, y: high, shape: UPPER_BOUND_SHAPE });
    }
  });
  const lineLayer = (values: object[]): Layer => ({
    data: { values },
    mark: { type: 'line', ...LINE_LOOK, clip: true },
    encoding: { detail: { field: 'curve' } },
  });
  return [
    lineLayer(lines),
    {
      data: { values: bars },
      mark: { type: 'rule', stroke: LINE_LOOK.stroke, strokeWidth: 0.9, clip: true },
      encoding: { y2: { field: 'high' } },
    },
    { data: { values: markers }, mark: { ...MARKER_MARK, clip: true } },
    // Last, or the curves that agree with theory would hide it.
    lineLayer(theories),
  ];
}
