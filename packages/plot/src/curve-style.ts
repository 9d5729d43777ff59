import { type Layer, textWidth } from './render.js';

/** How one curve, or one line of the legend, looks. */
export interface CurveStyle {
  readonly color: string;
  /** Lengths of dashes and gaps; `undefined` draws no line. */
  readonly dash?: number[];
  /** A Vega symbol; `undefined` draws no marker. */
  readonly shape?: string;
  readonly hollow?: boolean;
}

// Okabe and Ito's colours for colour-blind readers, with Tol's wine and indigo in place of the
// yellow, which is faint on white. Neighbours differ in lightness, and each has its own marker.
const COLORS = ['#0072b2', '#e69f00', '#882255', '#009e73', '#d55e00', '#56b4e9', '#332288'];
// One more shape than colours, so that the pairs do not repeat for 56 curves.
const SHAPES = [
  'circle',
  'square',
  'triangle-up',
  'diamond',
  'cross',
  'triangle-right',
  'M0,-1.3L.34,-.47L1.24,-.4L.55,.18L.76,1.05L0,.58L-.76,1.05L-.55,.18L-1.24,-.4L-.34,-.47Z',
  'triangle-left',
];
const DASHES = [
  [1, 0],
  [6, 3],
  [1.5, 2.5],
  [7, 2.5, 1.5, 2.5],
  [12, 3],
  [7, 2, 1.5, 2, 1.5, 2],
];

/** A bar at the value, with an arrow hanging from it. */
export const UPPER_BOUND_SHAPE = 'M-1.1,0H1.1M0,0V3.4M-.8,2.3L0,3.4L.8,2.3M0,0Z';
export const MAX_LABELS = COLORS.length * SHAPES.length;
export const LEGEND_ROW_HEIGHT = 18;

export function labelStyle(index: number): CurveStyle {
  return { color: COLORS[index % COLORS.length], shape: SHAPES[index % SHAPES.length] };
}

export function variantStyle(index: number): Pick<CurveStyle, 'dash' | 'hollow'> {
  return { dash: DASHES[index % DASHES.length], hollow: index % 2 === 1 };
}

// Each datum carries its own style, since Vega-Lite is slow to compile a layer for every curve.
export const LINE_LOOK = {
  stroke: { expr: 'datum.color' },
  strokeDash: { expr: 'datum.dash' },
  strokeWidth: 1.4,
};
export const MARKER_MARK = {
  type: 'point',
  shape: { expr: 'datum.shape' },
  stroke: { expr: 'datum.color' },
  strokeWidth: 1.1,
  fill: {
    expr: `datum.shape === '${UPPER_BOUND_SHAPE}' ? 'transparent' : datum.hollow ? 'white' : datum.color`,
  },
  size: 36,
  opacity: 1,
} as const;

export interface LegendRow extends CurveStyle {
  readonly text: string;
}

const KEY_START = 14;
const KEY_WIDTH = 30;
const TEXT_START = KEY_START + KEY_WIDTH + 6;

export function legendWidth(rows: readonly LegendRow[]): number {
  return TEXT_START + Math.max(...rows.map((row) => textWidth(row.text))) + 6;
}

/** A legend right of a panel. Vega's own cannot show a dashed line and a marker in one key. */
export function legendLayers(rows: readonly LegendRow[], panelWidth: number): Layer[] {
  const values = rows.map((row, index) => ({ ...row, y: 8 + index * LEGEND_ROW_HEIGHT }));
  const markers = values
    .filter((row) => row.shape)
    .map((row) => (row.shape === UPPER_BOUND_SHAPE ? { ...row, y: row.y - 5 } : row));
  const at = (x: number) => ({ x: { value: panelWidth + x }, y: { value: { expr: 'datum.y' } } });
  return [
    {
      data: { values },
      mark: { type: 'text', align: 'left' },
      encoding: { ...at(TEXT_START), text: { field: 'text' } },
    },
    {
      data: { values: values.filter((row) => row.dash) },
      mark: { type: 'rule', ...LINE_LOOK },
      encoding: { ...at(KEY_START), x2: at(KEY_START + KEY_WIDTH).x },
    },
    { data: { values: markers }, mark: MARKER_MARK, encoding: at(KEY_START + KEY_WIDTH / 2) },
  ];
}
