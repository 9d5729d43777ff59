import { safeText } from '@selora/commands';
import type { Curve, CurvePoint, CurvesFigure } from '@selora/plot';
import {
  line,
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond,
  symbolSquare,
  symbolStar,
  symbolTriangle,
  symbolWye,
} from 'd3-shape';
import { Chart, Legend, type Panel } from '../chart/chart.js';

const HEIGHT = 360;
/** As many as chart.css has. With one shape fewer, no pair repeats for 56 curves. */
const COLOURS = 8;
const SHAPES = [
  symbolCircle,
  symbolSquare,
  symbolTriangle,
  symbolDiamond,
  symbolCross,
  symbolStar,
  symbolWye,
];
const MARKER_AREA = 42;
const DASHES = ['none', '6 3', '1.5 2.5', '7 2.5 1.5 2.5', '12 3'];
const ARROW = 'M-4 0h8M0 0v10m-3-3.5 3 3.5 3-3.5';
/** The x axis reaches this share past the points, or this far if there is only one. */
const X_MARGIN = { share: 0.04, least: 0.25 };

interface Look {
  readonly colour: string;
  readonly dash: string;
  readonly marker?: string;
  readonly isHollow?: boolean;
}

/** A label has a colour and a shape, and a variant has a dash, as in the figures of `selora plot`. */
function looksOf(curves: readonly Curve[]): Look[] {
  const distinct = (isTheory: boolean, key: 'label' | 'variant') => [
    ...new Set(
      curves.filter(({ theory = false }) => theory === isTheory).map((curve) => curve[key]),
    ),
  ];
  const [labels, variants, theories] = [
    distinct(false, 'label'),
    distinct(false, 'variant'),
    distinct(true, 'label'),
  ];
  return curves.map(({ label, variant, theory }) => {
    if (theory) return { colour: 'theory', dash: DASHES[theories.indexOf(label) % DASHES.length] };
    const [index, kind] = [labels.indexOf(label), variants.indexOf(variant)];
    return {
      colour: `colour-${index % COLOURS}`,
      dash: DASHES[kind % DASHES.length],
      marker: symbol(SHAPES[index % SHAPES.length], MARKER_AREA)() ?? '',
      isHollow: kind % 2 === 1,
    };
  });
}

function nameOf({ label, variant }: Curve): string {
  return safeText([label, variant].filter(Boolean).join(', '));
}

function describe(curve: Curve, { x, y, low, high, upperBound }: CurvePoint): string {
  const value = upperBound ? `no errors, below ${y.toExponential(1)}` : y.toExponential(2);
  const interval =
    low === undefined || high === undefined
      ? ''
      : ` (${low.toExponential(1)} to ${high.toExponential(1)})`;
  return `${nameOf(curve)} at ${Number(x.toFixed(2))} dB: ${value}${interval}`;
}

function Trace({ curve, look, panel: { x, y } }: { curve: Curve; look: Look; panel: Panel }) {
  // An interval may reach down to 0, which a logarithmic axis has not.
  const yOf = (value: number): number => y(Math.max(value, y.domain()[0] ** 2));
  const path = line<CurvePoint>(
    (point) => x(point.x),
    (point) => yOf(point.y),
  ).defined((point) => !point.upperBound);
  return (
    <g class={`curve ${look.colour}`}>
      <path class="line" d={path([...curve.points]) ?? ''} stroke-dasharray={look.dash} />
      {look.marker &&
        curve.points.map((point) => (
          <g key={point.x} class="point" transform={`translate(${x(point.x)} 0)`}>
            <title>{describe(curve, point)}</title>
            {point.low !== undefined && point.high !== undefined && (
              <path class="interval" d={`M-3 ${yOf(point.high)}h6m-3 0V${yOf(point.low)}m-3 0h6`} />
            )}
            <path
              class={point.upperBound ? 'bound' : look.isHollow ? 'marker hollow' : 'marker'}
              d={point.upperBound ? ARROW : look.marker}
              transform={`translate(0 ${yOf(point.y)})`}
            />
          </g>
        ))}
    </g>
  );
}

function Sample({ look }: { look: Look }) {
  return (
    <g class={`curve ${look.colour}`}>
      <path class="line" d="M0 6h24" stroke-dasharray={look.dash} />
      {look.marker && (
        <path
          class={look.isHollow ? 'marker hollow' : 'marker'}
          d={look.marker}
          transform="translate(12 6)"
        />
      )}
    </g>
  );
}

/** Error rates against a level, with their intervals. The x axis holds `plannedX` from the start. */
export function CurvesChart({
  figure,
  plannedX = [],
}: {
  figure: CurvesFigure;
  plannedX?: readonly number[];
}) {
  const { curves, xTitle, yTitle } = figure;
  const looks = looksOf(curves);
  const measured = curves.flatMap(({ theory, points }) => (theory ? [] : points));
  const xs = [...plannedX, ...measured.map(({ x }) => x)];
  const [left, right] = xs.length > 0 ? [Math.min(...xs), Math.max(...xs)] : [0, 1];
  const margin = Math.max(X_MARGIN.least, X_MARGIN.share * (right - left));
  // Half of the lowest rate leaves room for an arrow below it.
  const lowest = Math.min(0.1, ...measured.map(({ y }) => y / 2));
  const highest = Math.max(10 * lowest, ...measured.map(({ y, high = y }) => high));
  const entries = new Map(
    curves.map((curve, i) => [nameOf(curve), <Sample key={nameOf(curve)} look={looks[i]} />]),
  );
  if (measured.some(({ upperBound }) => upperBound)) {
    entries.set(
      'No errors: an upper bound',
      <g class="curve theory">
        <path class="bound" d={ARROW} transform="translate(12 1)" />
      </g>,
    );
  }
  return (
    <>
      <Chart
        label={`${yTitle} against ${xTitle}. The table below has the same points`}
        height={HEIGHT}
        x={{ domain: [left - margin, right + margin], title: xTitle }}
        y={{
          domain: [10 ** Math.floor(Math.log10(lowest)), 10 ** Math.ceil(Math.log10(highest))],
          title: yTitle,
          isLog: true,
        }}
      >
        {(panel) =>
          curves.map((curve, i) => (
            <Trace key={`${i}`} curve={curve} look={looks[i]} panel={panel} />
          ))
        }
      </Chart>
      <Legend entries={[...entries].map(([text, sample]) => [sample, text || 'Simulated'])} />
    </>
  );
}
