import { extent, nice, range, ticks } from 'd3-array';
import type { CurvesFigure, Range, Scale } from './figure.js';

/** A labelled place on an axis. */
export interface Tick {
  readonly value: number;
  readonly text: string;
  /** Raised after the text, for a power of ten. */
  readonly exponent?: string;
}

export interface Axis {
  readonly scale: Scale;
  readonly low: number;
  readonly high: number;
  /** About `count` labelled places, and the faint lines between them. */
  ticks(count: number): { major: Tick[]; minor: number[] };
  /** From 0 at the low end to 1 at the high end. On a log axis, 0 lies very far below. */
  fractionAt(value: number): number;
  valueAt(fraction: number): number;
}

/** The room beside the outermost markers, as a share of the axis. */
const MARGIN = 0.025;
/** A fitted log axis shows no more than this, however small a value is. */
const MAX_FITTED_DECADES = 15;
/** Over more decades than this, the lines between them run together. */
const MAX_DIVIDED_DECADES = 7;
/** Below the logarithm of any double. */
const ZERO_LOGARITHM = -330;
/** A value that misses an end of the axis by this much is on it. */
const ROUNDING = 1e-9;
/** A log axis reaches this factor below its lowest point: room for a marker, or a bound's arrow. */
const ROOM_BELOW = { marker: 1.2, arrow: 2 };

export function fitXAxis({ curves, xRange, xScale = 'linear', xNames }: CurvesFigure): Axis {
  if (xNames !== undefined) {
    const major = xNames.map((text, value) => ({ value, text }));
    const axis = createAxis('x', 'linear', xRange, [-0.5, xNames.length - 0.5]);
    return {
      ...axis,
      ticks: () => ({ major: major.filter(({ value }) => isOn(axis, value)), minor: [] }),
    };
  }
  const values = curves
    .flatMap(({ points }) => points.flatMap(({ x, xLow = x, xHigh = x }) => [x, xLow, xHigh]))
    .filter(isShownOn(xScale));
  const [from = 0, to = 0] = extent(values, xScale === 'log' ? (x) => Math.log10(x) : Number);
  const margin = (to - from) * MARGIN || 1;
  const ends = [from - margin, to + margin].map((end) => (xScale === 'log' ? 10 ** end : end));
  const axis = createAxis('x', xScale, xRange, ends);
  // There is no K of 2.5.
  const isWhole =
    xScale === 'linear' && axis.high - axis.low >= 1 && values.every(Number.isInteger);
  const mostTicks = isWhole ? axis.high - axis.low : Infinity;
  return { ...axis, ticks: (count) => axis.ticks(Math.min(count, mostTicks)) };
}

export function fitYAxis({ curves, yRange, yScale = 'linear' }: CurvesFigure): Axis {
  const measured = curves.filter((curve) => !curve.theory && curve.points.length > 0);
  const points = (measured.length > 0 ? measured : curves).flatMap((curve) => curve.points);
  // On a log axis a lower limit may be next to nothing, and is left out.
  const values = points.flatMap(({ y, low = y, high = y, upperBound }) =>
    yScale === 'log'
      ? [y / (upperBound ? ROOM_BELOW.arrow : ROOM_BELOW.marker), high]
      : [y, low, high],
  );
  const [least = 1, most = 1] = extent(values.filter(isShownOn(yScale)));
  if (yScale === 'log') {
    const top = Math.ceil(Math.log10(most));
    const bottom = Math.max(Math.floor(Math.log10(least)), top - MAX_FITTED_DECADES);
    return createAxis('y', yScale, yRange, [bottom, Math.max(top, bottom + 1)].map(powerOfTen));
  }
  const margin = (most - least) * MARGIN || 1;
  const arrowRoom = points.some(({ y }) => y === Infinity) ? 4 * margin : 0;
  const bottom = least >= 0 ? Math.max(0, least - margin) : least - margin;
  return createAxis('y', yScale, yRange, nice(bottom, most + margin + arrowRoom, 8));
}

function isShownOn(scale: Scale): (value: number) => boolean {
  return (value) => Number.isFinite(value) && (scale === 'linear' || value > 0);
}

/** Whether a value lies between an axis's ends, or on one. */
export function isOn({ fractionAt }: Pick<Axis, 'fractionAt'>, value: number): boolean {
  return Math.abs(fractionAt(value) - 0.5) <= 0.5 + ROUNDING;
}

function createAxis(name: string, scale: Scale, given: Range | undefined, fitted: number[]): Axis {
  const low = given?.[0] ?? fitted[0];
  const high = given?.[1] ?? fitted[1];
  if (!(Number.isFinite(high - low) && high > low && isShownOn(scale)(low))) {
    const start = scale === 'log' ? ' from above 0' : '';
    throw new RangeError(`the ${name} axis must rise${start}, got ${low} to ${high}`);
  }
  const level = (value: number): number => {
    if (scale === 'linear') return value;
    return value > 0 ? Math.log10(value) : ZERO_LOGARITHM;
  };
  const span = level(high) - level(low);
  const fractionAt = (value: number): number => (level(value) - level(low)) / span;
  return {
    scale,
    low,
    high,
    fractionAt,
    valueAt: (fraction) =>
      scale === 'log' ? 10 ** (level(low) + fraction * span) : low + fraction * span,
    ticks(count) {
      const decades = range(
        Math.floor(level(low)),
        scale === 'log' ? level(high) + ROUNDING : -Infinity,
      );
      const isInside = (value: number): boolean => isOn({ fractionAt }, value);
      const powers = decades.filter((power) => isInside(powerOfTen(power)));
      if (powers.length < 2) return { major: ticks(low, high, count).map(numberTick), minor: [] };
      const every = Math.ceil(powers.length / (2 * count));
      const steps = span > MAX_DIVIDED_DECADES ? [] : range(2, 10);
      return {
        major: powers
          .filter((power) => power % every === 0)
          .map((power) => ({ value: powerOfTen(power), text: '10', exponent: typeset(power) })),
        minor: decades
          .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
          .filter(isInside),
      };
    },
  };
}

/** Exact, where `10 ** power` may be a bit off. */
function powerOfTen(power: number): number {
  return Number(`1e${power}`);
}

function numberTick(value: number): Tick {
  return { value, text: typeset(value) };
}

function typeset(value: number): string {
  return String(Number(value.toPrecision(12))).replaceAll('-', '−');
}
