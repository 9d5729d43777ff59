import { max } from 'd3-array';
import { LINE_SPACING, textWidth, wrapText } from '../text.js';
import { type Axis, fitXAxis, fitYAxis, type Tick } from './axis.js';
import { type Box, Clearance, type Note } from './clearance.js';
import { CORNERS, type CurvesFigure, type LegendPlace, requireDrawable } from './figure.js';
import { type Legend, rewordEntries, setLegend } from './legend.js';
import { createPage, type Page, SCREEN_PANEL } from './page.js';
import { assignStyles, type LegendEntry } from './style.js';
import { type Position, type Trace, traceCurves } from './traces.js';

export interface LaidAxis extends Axis {
  readonly title: readonly string[];
  readonly major: readonly (Tick & { readonly lines: readonly string[] })[];
  readonly minor: readonly number[];
  /** From the panel's edge to the axis's title. */
  readonly labelRoom: number;
}

/** Where everything goes, in pixels. SVG and pgfplots both draw from it, so they agree. */
export interface Layout {
  readonly page: Page;
  readonly panel: { readonly width: number; readonly height: number };
  readonly padding: Readonly<Record<'left' | 'top' | 'right' | 'bottom', number>>;
  readonly title: readonly string[];
  readonly x: LaidAxis;
  readonly y: LaidAxis;
  readonly traces: readonly Trace[];
  readonly notes: readonly Note[];
  readonly legend?: Legend & Box & { readonly place: Place };
  /** From the units of the axes to pixels from the panel's top left corner. */
  toPixels(point: Position): Position;
}

type Place = Exclude<LegendPlace, 'auto'>;

/** In font sizes: the gap between the panel and its labels, its title and its legend. */
export const GAP = 0.5;
/** In font sizes: how far an exponent is raised. */
export const EXPONENT_RISE = 0.4;
/** In font sizes: the room that each labelled tick likes to have. */
const TICK_ROOM = { x: 4.2, y: 3 };
/** In pixels: how far a legend keeps from the curves. */
const LEGEND_CLEARANCE = 3;
const MIN_PANEL_LINES = 4;
/** The most of the figure's width that a legend on its right may take. */
const SIDE_LEGEND_SHARE = 0.45;
const SCREEN_LEGEND_WIDTH = 420;

export function layOut(figure: CurvesFigure): Layout {
  requireDrawable(figure);
  const { legend: place = 'auto' } = figure;
  const page = createPage(figure.size, figure.fontSizePt);
  const axes = { x: fitXAxis(figure), y: fitYAxis(figure) };
  const { styles, entries: ownEntries } = assignStyles(figure);
  const entries = rewordEntries(ownEntries, figure.legendTexts);
  const traces = traceCurves(figure.curves, styles, axes);

  const arrange = (at: Place): Layout & { hidden: number } => {
    const laid = layOutPanel(figure, page, axes, entries, at);
    const clearance = new Clearance(traces, laid.toPixels, page.weight);
    const notes = clearance.placeNotes(page.labelSize, laid.panel);
    const { legend } = laid;
    const sticksOut = legend && legend.height > laid.panel.height - 2 * GAP * page.labelSize;
    const hidden = sticksOut ? Infinity : legend ? clearance.costOf(legend, LEGEND_CLEARANCE) : 0;
    return { ...laid, traces, notes, hidden };
  };
  if (entries.length === 0) return arrange('none');
  if (place !== 'auto') return arrange(place);
  if (page.width === undefined) return arrange('right');
  for (const corner of CORNERS) {
    const layout = arrange(corner);
    if (layout.hidden === 0) return layout;
  }
  return arrange('below');
}

/** The panel and all that surrounds it. */
function layOutPanel(
  figure: CurvesFigure,
  page: Page,
  axes: { x: Axis; y: Axis },
  entries: readonly LegendEntry[],
  place: Place,
): Omit<Layout, 'traces' | 'notes'> {
  const { labelSize, titleSize } = page;
  const gap = GAP * labelSize;
  const heightOf = (lines: readonly string[]): number => lines.length * LINE_SPACING * titleSize;
  // A journal adds its own margin.
  const edge = page.width === undefined ? labelSize : 1;
  const sideRoom = page.width === undefined ? SCREEN_LEGEND_WIDTH : SIDE_LEGEND_SHARE * page.width;
  const beside = place === 'right' ? setLegend(entries, labelSize, sideRoom) : undefined;

  // The panel's size decides the ticks and the wrapping, and they decide its size: two rounds settle it.
  let panel = { width: page.width ?? SCREEN_PANEL.width, height: page.panelHeight };
  for (let round = 0; ; round++) {
    const y = layOutY(axes.y, figure.yTitle, page, panel.height);
    const left = Math.ceil(edge + heightOf(y.title) + y.labelRoom);
    const right = Math.ceil(edge + (beside ? 2 * gap + beside.width : labelSize));
    const width = page.width === undefined ? SCREEN_PANEL.width : page.width - left - right;
    if (width < MIN_PANEL_LINES * labelSize) throw tooSmall('wider');
    const x = layOutX(axes.x, figure, page, width, right - edge);
    const title = wrapText(figure.title, width + 2 * labelSize, titleSize);
    const top = Math.ceil(edge + (title.length > 0 ? heightOf(title) + gap : 0.9 * labelSize));
    const axisRoom = x.labelRoom + heightOf(x.title);
    const legend =
      place === 'below'
        ? setLegend(entries, labelSize, left + width + right - 2 * edge, entries.length)
        : (beside ?? setLegend(entries, labelSize, width - 2 * gap));
    const under = axisRoom + (place === 'below' ? gap + legend.height : 0);
    const height =
      page.height === undefined ? page.panelHeight : page.height - top - Math.ceil(edge + under);
    const overhang = place === 'none' || place === 'below' ? 0 : gap + legend.height - height;
    if (height < MIN_PANEL_LINES * labelSize || (page.height !== undefined && overhang > under)) {
      throw tooSmall('higher');
    }
    panel = { width, height };
    if (round === 0) continue;

    const corner = {
      x: place.endsWith('left') ? gap : width - gap - legend.width,
      y: place.startsWith('top') ? gap : Math.max(gap, height - gap - legend.height),
    };
    const outside: Partial<Record<Place, Position>> = {
      right: { x: width + 2 * gap, y: 0 },
      below: {
        x: Math.min((width - legend.width) / 2, width + right - edge - legend.width),
        y: height + axisRoom + gap,
      },
    };
    return {
      page,
      panel,
      padding: { left, top, right, bottom: Math.ceil(edge + Math.max(under, overhang)) },
      title,
      x,
      y,
      legend: place === 'none' ? undefined : { ...legend, ...(outside[place] ?? corner), place },
      toPixels: (point) => ({
        x: width * x.fractionAt(point.x),
        y: height * (1 - y.fractionAt(point.y)),
      }),
    };
  }
}

function tooSmall(cure: string): RangeError {
  return new RangeError(
    `the figure's text leaves no room for its curves: make it ${cure}, or move or shorten the legend`,
  );
}

export function tickWidth({ text, exponent }: Tick, page: Page): number {
  if (exponent === undefined) return textWidth(text, page.labelSize);
  return textWidth(text, page.titleSize) + textWidth(exponent, page.exponentSize);
}

function layOutY(axis: Axis, title: string, page: Page, height: number): LaidAxis {
  const { major, minor } = axis.ticks(Math.max(2, height / (TICK_ROOM.y * page.labelSize)));
  return {
    ...axis,
    title: wrapText(title, height + page.labelSize, page.titleSize),
    major: major.map((tick) => ({ ...tick, lines: [tick.text] })),
    minor,
    labelRoom: (max(major, (tick) => tickWidth(tick, page)) ?? 0) + 1.5 * GAP * page.labelSize,
  };
}

/** `spare` is the room right of the panel. */
function layOutX(
  axis: Axis,
  figure: CurvesFigure,
  page: Page,
  width: number,
  spare: number,
): LaidAxis {
  const { labelSize } = page;
  const roomy = axis.ticks(Math.max(2, width / (TICK_ROOM.x * labelSize)));
  const widest = (max(roomy.major, (tick) => tickWidth(tick, page)) ?? 0) + labelSize;
  const isCrowded = widest * (roomy.major.length - 1) > width;
  const { major, minor } = isCrowded ? axis.ticks(Math.max(1, width / widest / 2)) : roomy;
  const nameRoom = width / (axis.high - axis.low) - (GAP * labelSize) / 2;
  const labels = major.map((tick) => {
    if (figure.xNames) return { ...tick, lines: wrapText(tick.text, nameRoom, labelSize) };
    const fits = tickWidth(tick, page) / 2 <= width * (1 - axis.fractionAt(tick.value)) + spare;
    return { ...tick, lines: fits ? [tick.text] : [] };
  });
  const lineCount =
    max(labels, ({ lines, exponent }) => lines.length + (exponent ? EXPONENT_RISE : 0)) ?? 0;
  return {
    ...axis,
    title: wrapText(figure.xTitle, width + 2 * labelSize, page.titleSize),
    major: labels,
    minor,
    labelRoom: (lineCount * LINE_SPACING + 1.2 * GAP) * labelSize,
  };
}
