import { type Axis, isOn } from './axis.js';
import type { Curve, CurvePoint } from './figure.js';
import type { CurveStyle } from './style.js';

export interface Position {
  readonly x: number;
  readonly y: number;
}

/** What is drawn of one curve, in the units of its axes. Nothing in it lies far outside them. */
export interface Trace {
  readonly label: string;
  readonly theory: boolean;
  readonly style: CurveStyle;
  /** Unbroken stretches of its line. */
  readonly runs: readonly (readonly Position[])[];
  /** With their intervals cut to the axes. */
  readonly markers: readonly (Required<Pick<CurvePoint, Measure>> & Pick<CurvePoint, 'note'>)[];
  readonly upperBounds: readonly Position[];
  /** At the top of the y axis, one under another where curves share an x. */
  readonly infinities: readonly Position[];
}

type Measure = 'x' | 'y' | 'low' | 'high' | 'xLow' | 'xHigh';

/** Lines and bars end this far outside the panel, in its own size: TeX has no long lengths. */
const OVERHANG = 0.5;
/** More markers than this would merge into a thick line, so a longer curve marks every nth point. */
const MAX_MARKERS = 60;
const THINNED_MARKERS = 15;

/** From one arrow at the top of the panel to the next, as a share of its height. */
const ARROW_PITCH = 0.05;

export function traceCurves(
  curves: readonly Curve[],
  styles: readonly CurveStyle[],
  { x, y }: { x: Axis; y: Axis },
): Trace[] {
  const arrowsAt = new Map<number, number>();
  const stack = (point: Position): Position => {
    const above = arrowsAt.get(point.x) ?? 0;
    arrowsAt.set(point.x, above + 1);
    return { x: point.x, y: y.valueAt(Math.max(0, 1 - (above + 0.2) * ARROW_PITCH)) };
  };
  return curves.map((curve, index) => {
    const trace = traceCurve(curve, styles[index], x, y);
    return { ...trace, infinities: trace.infinities.map(stack) };
  });
}

function traceCurve(curve: Curve, style: CurveStyle, x: Axis, y: Axis): Trace {
  const { label, variant, points, theory = false } = curve;
  const cut = (axis: Axis, value: number): number =>
    Math.min(Math.max(value, axis.valueAt(-OVERHANG)), axis.valueAt(1 + OVERHANG));
  const across = theory ? [] : points.filter((point) => isOn(x, point.x));
  const shown = across.filter((point) => isOn(y, point.y));
  const measured = shown.filter((point) => !point.upperBound);
  const every = measured.length > MAX_MARKERS ? Math.ceil(measured.length / THINNED_MARKERS) : 1;
  const joined = style.dash === undefined ? [] : points.filter((point) => !point.upperBound);
  return {
    label: variant === undefined ? label : `${label}, ${variant}`,
    theory,
    style,
    runs: clipLine(joined, x, y),
    markers: measured
      .filter((point, index) => index % every === 0 || point.note !== undefined)
      .map((point) => ({
        ...point,
        low: cut(y, point.low ?? point.y),
        high: cut(y, point.high ?? point.y),
        xLow: cut(x, point.xLow ?? point.x),
        xHigh: cut(x, point.xHigh ?? point.x),
      })),
    upperBounds: shown.filter((point) => point.upperBound),
    infinities: across.filter((point) => point.y === Infinity),
  };
}

/** The stretches of a line that are near the panel, by Liang and Barsky's method. */
function clipLine(points: readonly Position[], x: Axis, y: Axis): Position[][] {
  const runs: Position[][] = [];
  for (let i = 1; i < points.length; i++) {
    const [from, to] = [points[i - 1], points[i]];
    if (from.y === Infinity || to.y === Infinity) continue;
    const starts = [x.fractionAt(from.x), y.fractionAt(from.y)];
    const steps = [x.fractionAt(to.x) - starts[0], y.fractionAt(to.y) - starts[1]];
    let enters = 0;
    let leaves = 1;
    for (const [k, start] of starts.entries()) {
      const crossings = [-OVERHANG, 1 + OVERHANG].map((edge) => (edge - start) / steps[k]);
      enters = Math.max(enters, Math.min(...crossings));
      leaves = Math.min(leaves, Math.max(...crossings));
    }
    if (!(enters < leaves)) continue;
    const at = (share: number): Position => ({
      x: x.valueAt(starts[0] + share * steps[0]),
      y: y.valueAt(starts[1] + share * steps[1]),
    });
    if (runs.at(-1)?.at(-1) !== from) runs.push([enters === 0 ? from : at(enters)]);
    runs[runs.length - 1].push(leaves === 1 ? to : at(leaves));
  }
  return runs;
}
