import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from 'd3-scale';
import type { ComponentChildren } from 'preact';
import { useId } from 'preact/hooks';
import { useWidth } from './use-width.js';

export interface Axis {
  readonly domain: readonly [number, number];
  readonly title: string;
  readonly isLog?: boolean;
  /** Leaves out its labels, for a chart that stands on another with the same axis. */
  readonly isHidden?: boolean;
}

/** The panel inside the axes, and the scales from values to its pixels. */
export interface Panel {
  readonly width: number;
  readonly height: number;
  readonly x: Scale;
  readonly y: Scale;
}

type Scale = ScaleContinuousNumeric<number, number>;

interface ChartProps {
  /** What it shows, for those who cannot see it. */
  readonly label: string;
  readonly height: number;
  readonly x: Axis;
  readonly y: Axis;
  /** HTML that fills the panel, in place of a grid. */
  readonly backdrop?: (panel: Panel) => ComponentChildren;
  /** SVG, which is cut off at the panel's edges. */
  readonly children?: (panel: Panel) => ComponentChildren;
}

const MARGIN = { top: 6, right: 12, bottom: 38, left: 46 };
/** The pixels that a tick likes to have, and that a character of its label takes. */
const TICK_ROOM = { x: 84, y: 36 };
const CHARACTER_WIDTH = 7.2;
/** The left margin has room for labels of this many characters. */
const USUAL_CHARACTERS = 3;

interface Tick {
  readonly value: number;
  readonly text: string;
  readonly exponent?: string;
}

function scaleOf({ domain, isLog }: Axis, range: [number, number]): Scale {
  return (isLog ? scaleLog() : scaleLinear()).domain(domain).range(range);
}

function ticksOf(scale: Scale, { isLog, domain }: Axis, room: number): Tick[] {
  const count = Math.max(2, Math.floor(room));
  if (!isLog) {
    const format = scale.tickFormat(count, 'f');
    return scale.ticks(count).map((value) => ({ value, text: format(value) }));
  }
  const exponents = scaleLinear(domain.map(Math.log10), [0, 1])
    .ticks(count)
    .filter(Number.isInteger);
  return exponents.map((power) => ({
    value: 10 ** power,
    text: '10',
    exponent: String(power).replace('-', '−'),
  }));
}

/** Axes around a panel, as wide as the page allows. */
export function Chart({ label, height, backdrop, children, ...axes }: ChartProps) {
  const [ref, outerWidth] = useWidth<HTMLDivElement>();
  const clipId = useId();
  const y = scaleOf(axes.y, [height, 0]);
  const yTicks = ticksOf(y, axes.y, height / TICK_ROOM.y);
  const longest = Math.max(USUAL_CHARACTERS + 1, ...yTicks.map(({ text }) => text.length));
  const left = Math.round(MARGIN.left + (longest - USUAL_CHARACTERS) * CHARACTER_WIDTH);
  const width = Math.max(0, outerWidth - left - MARGIN.right);
  const x = scaleOf(axes.x, [0, width]);
  const xTicks = ticksOf(x, axes.x, width / TICK_ROOM.x);
  const panel = { width, height, x, y };
  const outerHeight = MARGIN.top + height + (axes.x.isHidden ? MARGIN.top : MARGIN.bottom);
  return (
    <div class="chart" ref={ref}>
      {backdrop && width > 0 && (
        <div
          class="backdrop"
          style={`left:${left}px;top:${MARGIN.top}px;width:${width}px;height:${height}px`}
        >
          {backdrop(panel)}
        </div>
      )}
      <svg role="img" aria-label={label} width="100%" height={outerHeight}>
        <g transform={`translate(${left} ${MARGIN.top})`}>
          {yTicks.map(({ value, text, exponent }) => (
            <g key={value} transform={`translate(0 ${y(value)})`}>
              <line class="grid" x1="-4" x2={backdrop ? 0 : width} />
              <text class="tick" x="-8" dy="0.35em" text-anchor="end">
                {text}
                {exponent && (
                  <tspan class="exponent" dy="-0.5em">
                    {exponent}
                  </tspan>
                )}
              </text>
            </g>
          ))}
          {xTicks.map(({ value, text }) => (
            <g key={value} transform={`translate(${x(value)} ${height})`}>
              <line class="grid" y1={backdrop ? 0 : -height} y2={axes.x.isHidden ? 0 : 4} />
              {!axes.x.isHidden && (
                <text class="tick" y="17" text-anchor="middle">
                  {text}
                </text>
              )}
            </g>
          ))}
          <text
            class="title"
            transform={`translate(${11 - left} ${height / 2}) rotate(-90)`}
            text-anchor="middle"
          >
            {axes.y.title}
          </text>
          {!axes.x.isHidden && (
            <text class="title" x={width / 2} y={height + MARGIN.bottom - 4} text-anchor="middle">
              {axes.x.title}
            </text>
          )}
          <rect class="frame" width={width} height={height} />
          <clipPath id={clipId}>
            <rect width={width} height={height} />
          </clipPath>
          <g clip-path={`url(#${clipId})`}>{width > 0 && children?.(panel)}</g>
        </g>
      </svg>
    </div>
  );
}

/** What the marks of a chart mean. Each sample is SVG, in a box of 24 by 12. */
export function Legend({
  entries,
}: {
  entries: readonly (readonly [sample: ComponentChildren, text: string])[];
}) {
  return (
    <ul class="legend">
      {entries.map(([sample, text]) => (
        <li key={text}>
          <svg width="24" height="12" aria-hidden="true">
            {sample}
          </svg>
          {text}
        </li>
      ))}
    </ul>
  );
}
