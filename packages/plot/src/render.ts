import type { Config, TopLevelSpec } from 'vega-lite';
import type { LayerSpec } from 'vega-lite/types_unstable/spec/layer.js';
import { FONT_SIZE } from './text.js';

/** One set of marks in a panel. */
export type Layer = LayerSpec<string>['layer'][number];

export const INK = '#1a1a1a';

const CONFIG: Config = {
  // Arimo, Helvetica and Arial have the same widths, so the SVG and the PNG are laid out alike.
  font: 'Arimo, Helvetica, Arial, sans-serif',
  background: 'white',
  view: { stroke: INK },
  axis: {
    domain: false,
    gridColor: '#d9d9d9',
    gridWidth: 0.6,
    labelColor: INK,
    labelFlush: false,
    labelFontSize: FONT_SIZE,
    labelPadding: 4,
    tickColor: INK,
    tickSize: 4,
    titleColor: INK,
    titleFontSize: FONT_SIZE + 1,
    titleFontWeight: 'normal',
    titlePadding: 7,
  },
  text: { color: INK, fontSize: FONT_SIZE },
  title: { color: INK, fontSize: FONT_SIZE + 1, fontWeight: 'normal', offset: 8, frame: 'group' },
};

/** Draws a Vega-Lite specification as SVG text. Vega loads here, on first use, as it is slow to. */
export async function renderSvg(spec: TopLevelSpec): Promise<string> {
  const [vega, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const view = new vega.View(vega.parse(compile({ ...spec, config: CONFIG }).spec), {
    renderer: 'none',
  });
  try {
    // Vega escapes markup in labels, but passes on characters that XML forbids outright.
    return (await view.toSVG()).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
  } finally {
    view.finalize();
  }
}

/** The room above a panel for a title of these lines. */
export function titleHeight(lines: readonly string[]): number {
  return 18 + (FONT_SIZE + 3) * lines.length;
}

/** A panel's border. Vega draws its own first, where grid lines then fade it. */
export function borderLayer(width: number, height: number, strokeWidth: number): Layer {
  const edges = { x: 0, y: 0, x2: width, y2: height };
  return {
    data: { values: [{}] },
    mark: { type: 'rect', ...edges, filled: false, stroke: INK, strokeWidth },
  };
}
