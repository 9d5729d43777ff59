import { FONT_SIZE } from '../text.js';

export const FIGURE_PRESETS = ['screen', 'ieee-1col', 'ieee-2col'] as const;

/** The whole figure's size, text included. With no height, it grows to hold its legend. */
export type FigureSize =
  (typeof FIGURE_PRESETS)[number] | { readonly widthMm: number; readonly heightMm?: number };

/** A figure's measures, in pixels of 1/96 inch. */
export interface Page {
  /** Absent on a screen, where the panel has a fixed size and the rest is added around it. */
  readonly width?: number;
  readonly height?: number;
  /** The panel's height, where the figure's is left open. */
  readonly panelHeight: number;
  readonly labelSize: number;
  readonly titleSize: number;
  /** Of the exponents on a log axis. */
  readonly exponentSize: number;
  /** What lines and markers are scaled by: 1 on a screen. */
  readonly weight: number;
}

export const PIXELS_PER_INCH = 96;
export const PIXELS_PER_PT = PIXELS_PER_INCH / 72;
export const SCREEN_PANEL = { width: 440, height: 340 };

const PIXELS_PER_MM = PIXELS_PER_INCH / 25.4;
const MM_PER_PICA = (12 * 25.4) / 72.27;
/**
 * IEEEtran's \columnwidth and \textwidth. The "3.5 inches" that is usually quoted is a little more,
 * so LaTeX would shrink the figure, and its text with it.
 */
const PRESET_WIDTHS_MM = { 'ieee-1col': 21 * MM_PER_PICA, 'ieee-2col': 43 * MM_PER_PICA };
/** The size of an IEEE caption. */
const PRINT_FONT_PT = 8;
const PRINT_WEIGHT = 0.75;
/** A panel's height over the figure's width, up to a height that suits a figure across a page. */
const PANEL_SHAPE = 0.62;
const MAX_PANEL_LINES = 25;

export function createPage(size: FigureSize = 'screen', fontSizePt?: number): Page {
  if (fontSizePt !== undefined) requireWithin('the font size', fontSizePt, 4, 40, 'pt');
  const usualSize = size === 'screen' ? FONT_SIZE : PRINT_FONT_PT * PIXELS_PER_PT;
  const labelSize = fontSizePt === undefined ? usualSize : fontSizePt * PIXELS_PER_PT;
  const text = { labelSize, titleSize: labelSize + 1 };
  const weight = (size === 'screen' ? 1 : PRINT_WEIGHT) * (labelSize / usualSize);
  if (size === 'screen') {
    return { ...text, exponentSize: 0.85 * labelSize, panelHeight: SCREEN_PANEL.height, weight };
  }
  if (typeof size === 'string' && !FIGURE_PRESETS.includes(size)) {
    throw new RangeError(`size must be one of ${FIGURE_PRESETS.join(', ')}, or { widthMm }`);
  }
  const { widthMm, heightMm } =
    typeof size === 'string' ? { widthMm: PRESET_WIDTHS_MM[size], heightMm: undefined } : size;
  const toPixels = (name: string, mm: number): number => {
    requireWithin(`the figure's ${name}`, mm, 25, 500, 'mm');
    return Math.floor(mm * PIXELS_PER_MM + 1e-6);
  };
  const width = toPixels('width', widthMm);
  return {
    ...text,
    exponentSize: labelSize,
    width,
    height: heightMm === undefined ? undefined : toPixels('height', heightMm),
    panelHeight: Math.round(Math.min(PANEL_SHAPE * width, MAX_PANEL_LINES * labelSize)),
    weight,
  };
}

function requireWithin(name: string, value: number, min: number, max: number, unit: string): void {
  if (value >= min && value <= max) return;
  const given = Number(Number(value).toPrecision(6));
  throw new RangeError(`${name} must be from ${min} to ${max} ${unit}, got ${given}`);
}
