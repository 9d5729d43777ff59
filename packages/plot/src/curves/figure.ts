import { requireOneOf, requireOptions } from '@selora/dsp';
import type { FigureSize } from './page.js';

export const CORNERS = ['top-right', 'bottom-left', 'top-left', 'bottom-right'] as const;
export const LEGEND_PLACES = ['auto', ...CORNERS, 'right', 'below', 'none'] as const;
export type LegendPlace = (typeof LEGEND_PLACES)[number];

const SCALES = ['linear', 'log'] as const;
export type Scale = (typeof SCALES)[number];
/** The ends of an axis. One that is left out is fitted to the measured points. */
export type Range = readonly [low: number | undefined, high: number | undefined];

export interface CurvePoint {
  readonly x: number;
  /** `Infinity` breaks the line, and is drawn as an arrow that leaves the top of the figure. */
  readonly y: number;
  /** The ends of an interval around `y`. */
  readonly low?: number;
  readonly high?: number;
  /** The ends of an interval around `x`. */
  readonly xLow?: number;
  readonly xHigh?: number;
  /** The true value is somewhere below `y`. It is drawn as an arrow, apart from the line. */
  readonly upperBound?: boolean;
  /** A word or two beside the marker. It is left out where it would hide another. */
  readonly note?: string;
}

export interface Curve {
  /** Curves with the same label share a colour, a marker and a line of the legend. */
  readonly label: string;
  /** Tells such curves apart, by dashes and hollow markers: a detector's name, for example. */
  readonly variant?: string;
  /** Draws a black line with no markers, which does not stretch the y axis. */
  readonly theory?: boolean;
  /** Joined in this order. */
  readonly points: readonly CurvePoint[];
}

/** How a figure of curves is laid out. */
export interface FigureOptions {
  readonly title?: string;
  /** `screen` by default. */
  readonly size?: FigureSize;
  /** The smallest text, from 4 to 40 points: 8 in print, and 9 on a screen. */
  readonly fontSizePt?: number;
  /**
   * `auto`, the default, is `right` on a screen. In print it is a corner where the legend hides
   * nothing, or else `below`.
   */
  readonly legend?: LegendPlace;
  /** Texts in place of the legend's own, from its first line on. An empty one drops its line. */
  readonly legendTexts?: readonly string[];
  readonly xRange?: Range;
  /** `linear` by default. */
  readonly xScale?: Scale;
  /** Names for x = 0, 1, 2 and so on. Points on such an axis are not joined. */
  readonly xNames?: readonly string[];
}

export interface CurvesFigure extends FigureOptions {
  /** With at most 56 different labels. */
  readonly curves: readonly Curve[];
  readonly xTitle: string;
  readonly yTitle: string;
  readonly yRange?: Range;
  /** `linear` by default. */
  readonly yScale?: Scale;
  /** What the legend says of an `upperBound`; `Upper bound: no errors` by default. */
  readonly upperBoundText?: string;
  /** What it says of an infinite `y`; `Off the scale` by default. */
  readonly infinityText?: string;
}

const OPTIONS = [
  ...(['curves', 'title', 'size', 'fontSizePt', 'legend', 'legendTexts'] as const),
  ...(['xTitle', 'xRange', 'xScale', 'xNames', 'yTitle', 'yRange', 'yScale'] as const),
  ...(['upperBoundText', 'infinityText'] as const),
];

/** Throws an error that names the first option or point that cannot be drawn. */
export function requireDrawable(figure: CurvesFigure): void {
  requireOptions('a figure', figure, OPTIONS);
  const { curves, xScale = 'linear', yScale = 'linear' } = figure;
  requireOneOf('xScale', xScale, SCALES);
  requireOneOf('yScale', yScale, SCALES);
  requireOneOf('legend', figure.legend ?? 'auto', LEGEND_PLACES);
  if (!curves.some((curve) => curve.points.length > 0)) {
    throw new RangeError('there are no points to draw');
  }
  for (const { label, points, theory } of curves) {
    for (const { x, y, low = y, high = y, xLow = x, xHigh = x } of points) {
      if (!(Number.isFinite(x) && y > -Infinity) || [low, high, xLow, xHigh].some(Number.isNaN)) {
        throw new RangeError(`${label} has a value that is not a number, at x = ${x}`);
      }
      if (!theory && ((xScale === 'log' && x <= 0) || (yScale === 'log' && y <= 0))) {
        throw new RangeError(`${label} has the point (${x}, ${y}), which a log axis cannot show`);
      }
    }
  }
}
