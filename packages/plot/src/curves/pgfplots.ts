import { range } from 'd3-array';
import { toLatexText, toPrintable } from '../latex-text.js';
import type { CurvesFigure } from './figure.js';
import { EXPONENT_RISE, GAP, type LaidAxis, type Layout, layOut } from './layout.js';
import { LEGEND_SPACING } from './legend.js';
import { bp, colorName, declarations, font, fontSize, look, number } from './pgf-styles.js';
import { GRID_COLORS, keyRise, MARKER_RADIUS, type Shape, STROKES } from './style.js';
import type { Position, Trace } from './traces.js';

const MAX_TEX_POINTS = 10_000;

type SetText = (lines: readonly string[]) => string;

/**
 * The figure as a `tikzpicture`, for `\input` in a document that loads pgfplots. It is set in the
 * document's font. `notify` is told of what pdfLaTeX may not manage.
 */
export function curvesToPgfplots(
  figure: CurvesFigure,
  options: { readonly notify?: (message: string) => void } = {},
): string {
  const layout = layOut(figure);
  const { page, traces, notes } = layout;
  const foreign = new Set<string>();
  const setText: SetText = (lines) =>
    `{${lines.map((line) => toLatexText(line, (character) => foreign.add(character))).join('\\\\{}')}}`;
  const body = [
    ...legendLines(layout, setText),
    // Theory comes last, or the curves that agree with it would hide it.
    ...[false, true].flatMap((isTheory) =>
      traces
        .filter(({ theory }) => theory === isTheory)
        .flatMap((each) => plots(each, page.weight)),
    ),
    ...notes.map(({ text, point, offset }) => {
      const shift = `xshift=${bp(offset.x)}, yshift=${bp(-offset.y)}`;
      const at = `(axis cs:${number(point.x)},${number(point.y)})`;
      return `\\node[inner sep=0, ${shift}, ${font(page.labelSize)}] at ${at} ${setText([text])};`;
    }),
  ];
  const keys = [...panelKeys(layout, setText), ...legendKeys(layout)];
  if (traces.flatMap(({ runs }) => runs.flat()).length > MAX_TEX_POINTS) {
    options.notify?.(`pdfLaTeX may run out of memory on over ${MAX_TEX_POINTS} points: use a PDF.`);
  }
  if (foreign.size > 0) {
    options.notify?.(
      `pdfLaTeX cannot print ${[...foreign].join(' ')}: use XeLaTeX or LuaLaTeX, with a font that can.`,
    );
  }
  return [
    '% Needs \\usepackage{pgfplots}, 1.16 or later. Use \\input, and do not scale it.',
    '\\begin{tikzpicture}',
    '\\pgfplotsset{compat=1.16}',
    ...declarations([...keys, ...body].join(' ')),
    `\\begin{axis}[\n${keys.map((key) => `  ${key},\n`).join('')}]`,
    ...body,
    '\\end{axis}',
    '\\end{tikzpicture}%\n',
  ].join('\n');
}

function panelKeys({ page, panel, title, x, y }: Layout, setText: SetText): string[] {
  const gap = GAP * page.labelSize;
  const axisKeys = (name: 'x' | 'y', axis: LaidAxis): string[] => {
    const labels = axis.major.map(({ lines, exponent }) => {
      if (exponent === undefined || lines.length === 0) return setText(lines);
      // An exponent in mathematics would be smaller than the smallest size asked for.
      const raised = `${fontSize(page.exponentSize)}${setText([exponent])}`;
      const rise = bp(EXPONENT_RISE * page.titleSize);
      return `{${fontSize(page.titleSize)}${setText(lines)}\\raisebox{${rise}}[0pt]{${raised}}}`;
    });
    const list = (values: readonly number[]): string =>
      values.length > 0 ? `{${values.map(number).join(',')}}` : '\\empty';
    return [
      `${name}mode=${axis.scale}, ${name}min=${number(axis.low)}, ${name}max=${number(axis.high)}`,
      `${name}label=${setText(axis.title)}`,
      `${name}tick=${list(axis.major.map(({ value }) => value))}`,
      `${name}ticklabels={${labels.length === 1 ? `${labels[0]},` : labels.join(',')}}`,
      ...(axis.minor.length > 0 ? [`minor ${name}tick=${list(axis.minor)}`] : []),
    ];
  };
  const titleStyle = `${font(page.titleSize)}, align=center, inner sep=0`;
  const line = (width: number): string => `line width=${bp(width * page.weight)}`;
  return [
    `scale only axis, width=${bp(panel.width)}, height=${bp(panel.height)}`,
    ...(title.length > 0 ? [`title=${setText(title)}`] : []),
    `every axis title/.style={at={(0.5,1)}, above=${bp(gap)}, ${titleStyle}}`,
    ...axisKeys('x', x),
    ...axisKeys('y', y),
    `every axis x label/.style={at={(0.5,0)}, below=${bp(x.labelRoom)}, ${titleStyle}}`,
    `every axis y label/.style={at={(0,0.5)}, rotate=90, above=${bp(y.labelRoom)}, ${titleStyle}}`,
    `tick label style={${font(page.labelSize)}, align=center, inner sep=0}`,
    `xticklabel shift=${bp(x.scale === 'log' ? 2 * gap : gap)}, yticklabel shift=${bp(0.8 * gap)}`,
    'scaled ticks=false, tick pos=left, tick align=inside, clip mode=individual',
    `major tick length=${bp(gap / 2)}, minor tick length=${bp(gap / 4)}`,
    `axis line style={${line(STROKES.border)}}, tick style={black, ${line(STROKES.border)}}`,
    `grid=both, grid style={${line(STROKES.grid)}}`,
    `major grid style={${colorName(GRID_COLORS.major)}}`,
    `minor grid style={${colorName(GRID_COLORS.minor)}}`,
  ];
}

function legendKeys({ legend, page, panel }: Layout): string[] {
  if (legend === undefined) return [];
  const { labelSize } = page;
  const { place, x, y, width, height } = legend;
  // The document's font may be narrower, so the legend is held by the side that must stay put.
  const right = place.endsWith('-right') ? 1 : 0;
  const bottom = place.startsWith('bottom') ? 1 : 0;
  const across = (x + width * (place === 'below' ? 0.5 : right)) / panel.width;
  const up = 1 - (y + height * bottom) / panel.height;
  const side = place === 'below' ? '' : right ? ' east' : ' west';
  const isOutside = place === 'below' || place === 'right';
  return [
    `legend columns=${Math.ceil(legend.cells.length / legend.rows)}, legend cell align=left`,
    `legend style={at={(${across.toFixed(4)},${up.toFixed(4)})}, anchor=${bottom ? 'south' : 'north'}${side}`,
    `  ${font(labelSize)}, inner sep=${bp(LEGEND_SPACING.border * labelSize)}`,
    `  ${isOutside ? 'draw=none, fill=none' : `line width=${bp(STROKES.grid * page.weight)}`}`,
    `  nodes={align=left, inner xsep=0, inner ysep=${bp(LEGEND_SPACING.row * labelSize)}}`,
    `  /tikz/every odd column/.append style={column sep=${bp(LEGEND_SPACING.gap * labelSize)}}`,
    `  /tikz/every even column/.append style={column sep=${bp(LEGEND_SPACING.column * labelSize)}}}`,
  ];
}

function legendLines({ legend, page }: Layout, setText: SetText): string[] {
  if (legend === undefined) return [];
  const { cells, rows } = legend;
  const key = LEGEND_SPACING.key * page.labelSize;
  // pgfplots fills a legend row by row.
  const order = range(rows).flatMap((row) =>
    range(row, Math.ceil(cells.length / rows) * rows, rows),
  );
  return order.map((index) => {
    if (index >= cells.length) return '\\addlegendimage{empty legend}\\addlegendentry{}';
    const { style, lines } = cells[index];
    const rise = bp(keyRise(style, page.weight));
    const line = style.dash ? look({ ...style, shape: undefined }, page.weight) : 'draw=none';
    const marker = `\\draw[${look(style, page.weight)}] plot coordinates {(${bp(key / 2)},${rise})};`;
    const image = `\\draw[${line}] (0bp,0bp) -- (${bp(key)},0bp);${style.shape ? marker : ''}`;
    const code = `legend image code/.code={${image}}`;
    return `\\addlegendimage{${code}}\n\\addlegendentry${setText(lines)}`;
  });
}

function plots(trace: Trace, weight: number): string[] {
  const { label, style, runs, markers, upperBounds, infinities } = trace;
  const pair = ({ x, y }: Position): string => `(${number(x)},${number(y)})`;
  const plot = (keys: string, rows: readonly string[]): string[] =>
    rows.length > 0
      ? [`\\addplot[forget plot, ${keys}] coordinates {\n  ${rows.join('\n  ')}\n};`]
      : [];
  const arrows = (shape: Shape, points: readonly Position[]): string[] =>
    plot(`only marks, ${look({ color: style.color, shape }, weight)}`, points.map(pair));

  const directions = [
    ...(markers.some(({ xLow, xHigh }) => xHigh > xLow) ? ['x'] : []),
    ...(markers.some(({ low, high }) => high > low) ? ['y'] : []),
  ];
  const thin = `solid, line width=${bp(STROKES.bar * weight)}`;
  const bars = [
    'error bars/.cd',
    ...directions.map((name) => `${name} dir=both, ${name} explicit`),
    `error bar style={${thin}}`,
    `error mark options={rotate=90, mark size=${bp(0.8 * MARKER_RADIUS * weight)}, ${thin}}`,
  ];
  const marked = markers.map(({ x, y, low, high, xLow, xHigh }) => {
    const ends = ` += ${pair({ x: xHigh - x, y: high - y })} -= ${pair({ x: x - xLow, y: y - low })}`;
    return pair({ x, y }) + (directions.length > 0 ? ends : '');
  });
  const markerKeys = [look(style, weight), ...(directions.length > 0 ? bars : [])].join(', ');
  const lineKeys = look({ ...style, shape: undefined }, weight);
  const isOnePlot = runs.length === 1 && runs[0].map(pair).join() === markers.map(pair).join();
  return [
    `% ${toPrintable(label).replaceAll('^^', '^ ^')}`,
    ...(isOnePlot ? [] : runs.flatMap((run) => plot(lineKeys, run.map(pair)))),
    ...plot(`${isOnePlot ? '' : 'only marks, '}${markerKeys}`, marked),
    ...arrows('arrow-down', upperBounds),
    ...arrows('arrow-up', infinities),
  ];
}
