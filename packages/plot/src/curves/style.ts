import { INK } from '../render.js';
import type { Curve, CurvesFigure } from './figure.js';

// One more shape than colours, so that the pairs do not repeat for 56 curves.
const SHAPES = [
  'circle',
  'square',
  'triangle-up',
  'diamond',
  'cross',
  'triangle-right',
  'star',
  'triangle-left',
] as const;
export type Shape = (typeof SHAPES)[number] | 'arrow-down' | 'arrow-up';

/** How one curve, or one line of the legend, looks. */
export interface CurveStyle {
  readonly color: string;
  /** Lengths of dashes and gaps: none for a solid line. `undefined` draws no line. */
  readonly dash?: readonly number[];
  /** `undefined` draws no marker. */
  readonly shape?: Shape;
  readonly hollow?: boolean;
}

export interface LegendEntry {
  readonly text: string;
  readonly style: CurveStyle;
}

// Okabe and Ito's colours for colour-blind readers, with Tol's wine and indigo in place of the
// yellow, which is faint on white. Neighbours differ in lightness, and each has its own marker.
const COLORS = ['#0072b2', '#e69f00', '#882255', '#009e73', '#d55e00', '#56b4e9', '#332288'];
const GREY = '#777777';
const DASHES = [[], [6, 3], [1.5, 2.5], [7, 2.5, 1.5, 2.5], [12, 3], [7, 2, 1.5, 2, 1.5, 2]];
const MAX_LABELS = COLORS.length * SHAPES.length;

/** Widths of lines, at a weight of 1. */
export const STROKES = { curve: 1.4, marker: 1.1, bar: 0.9, border: 1, grid: 0.6 };
export const GRID_COLORS = { major: '#d0d0d0', minor: '#efefef' };
export const MARKER_RADIUS = 3;
/** In marker radii. */
export const ARROW_LENGTH = 3.4;

/** How far a marker is raised in the legend's key, so that an arrow's middle is on the line. */
export function keyRise({ shape }: CurveStyle, weight: number): number {
  return shape?.startsWith('arrow') ? (ARROW_LENGTH * MARKER_RADIUS * weight) / 2 : 0;
}

export function labelStyle(index: number): CurveStyle {
  return { color: COLORS[index % COLORS.length], shape: SHAPES[index % SHAPES.length] };
}

function variantStyle(index: number): Pick<CurveStyle, 'dash' | 'hollow'> {
  return { dash: DASHES[index % DASHES.length], hollow: index % 2 === 1 };
}

/** Where points are not joined there are no dashes, so each variant takes a marker of its own. */
function withoutVariant({ variant, ...curve }: Curve): Curve {
  return variant === undefined ? curve : { ...curve, label: `${curve.label}, ${variant}` };
}

/** The style of each curve, and the legend that explains them. */
export function assignStyles(figure: CurvesFigure): {
  styles: CurveStyle[];
  entries: LegendEntry[];
} {
  const { upperBoundText = 'Upper bound: no errors', infinityText = 'Off the scale' } = figure;
  const curves = figure.curves.map(figure.xNames ? withoutVariant : (curve) => curve);
  const distinct = (names: (string | undefined)[]): string[] =>
    [...new Set(names)].filter((name) => name !== undefined);
  const measured = curves.filter((curve) => !curve.theory);
  const labels = distinct(measured.map((curve) => curve.label));
  const variants = distinct(measured.map((curve) => curve.variant));
  const theories = distinct(curves.map((curve) => (curve.theory ? curve.label : undefined)));
  if (labels.length > MAX_LABELS) {
    throw new RangeError(`a figure holds at most ${MAX_LABELS} labels, got ${labels.length}`);
  }
  const look = (index: number): Partial<CurveStyle> => ({
    ...variantStyle(index),
    ...(figure.xNames && { dash: undefined }),
  });
  const styleOf = ({ label, variant, theory }: Omit<Curve, 'points'>): CurveStyle =>
    theory
      ? { color: INK, dash: variantStyle(theories.indexOf(label)).dash }
      : {
          ...labelStyle(labels.indexOf(label)),
          ...look(variant === undefined ? 0 : variants.indexOf(variant)),
          // In grey, a shape that comes round again needs more than its colour.
          ...(variants.length === 0 && {
            hollow: Math.floor(labels.indexOf(label) / SHAPES.length) % 2 === 1,
          }),
        };
  const entries: LegendEntry[] = [
    ...theories.map((text) => ({ text, style: styleOf({ label: text, theory: true }) })),
    ...labels.map((text) => {
      const hasLine = measured.some(({ label, points }) => label === text && points.length > 1);
      return { text, style: { ...styleOf({ label: text }), ...(!hasLine && { dash: undefined }) } };
    }),
    ...variants.map((text, i) => ({ text, style: { color: GREY, shape: SHAPES[0], ...look(i) } })),
  ];
  const points = measured.flatMap((curve) => curve.points);
  if (points.some((point) => point.upperBound)) {
    entries.push({ text: upperBoundText, style: { color: GREY, shape: 'arrow-down' } });
  }
  if (points.some((point) => point.y === Infinity)) {
    entries.push({ text: infinityText, style: { color: GREY, shape: 'arrow-up' } });
  }
  return { styles: curves.map(styleOf), entries };
}
