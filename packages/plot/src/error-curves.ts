import { requireOptions } from '@selora/dsp';
import type { CurvePoint, CurvesFigure, FigureOptions } from './curves/figure.js';
import { drawCurves } from './curves/svg.js';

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

export interface ErrorCurvesFigure extends FigureOptions {
  /** With at most 56 different labels. */
  readonly curves: readonly ErrorCurve[];
  readonly xTitle: string;
  /** `Symbol error rate` by default. */
  readonly yTitle?: string;
  /** The ends of the rate axis. By default, the powers of ten around the measured points. */
  readonly rateRange?: readonly [number, number];
}

/** The others are checked when the figure is drawn. */
const OPTIONS = ['curves', 'title', 'xTitle', 'yTitle', 'rateRange'] as const;

/** Error rates on a logarithmic axis, against SNR, K or anything else, as SVG text. */
export async function drawErrorCurves(figure: ErrorCurvesFigure): Promise<string> {
  return drawCurves(errorCurvesFigure(figure));
}

/** The same figure in the general form, which `drawCurves` and `curvesToPgfplots` take. */
export function errorCurvesFigure(figure: ErrorCurvesFigure): CurvesFigure {
  requireOptions('drawErrorCurves', figure, OPTIONS);
  const { curves, rateRange, yTitle = 'Symbol error rate', ...options } = figure;
  requireRates(curves);
  const [bottom, top] = rateRange ?? [1, 2];
  if (!(bottom > 0 && top > bottom && Number.isFinite(top))) {
    throw new RangeError(`rateRange must rise from above 0, got ${bottom} to ${top}`);
  }
  return {
    ...options,
    yTitle,
    yScale: 'log',
    yRange: rateRange,
    curves: curves.map((curve) => ({
      ...curve,
      points: curve.points
        .map(({ x, rate, low, high = rate }): CurvePoint => {
          const isBound = rate === 0 && !curve.theory;
          return isBound ? { x, y: high, upperBound: true } : { x, y: rate, low, high };
        })
        .sort((a, b) => a.x - b.x),
    })),
  };
}

function requireRates(curves: readonly ErrorCurve[]): void {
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
