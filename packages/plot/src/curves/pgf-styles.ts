// Lengths, fonts, colours and markers, as TikZ spells them.
import { LINE_SPACING } from '../text.js';
import { PIXELS_PER_PT } from './page.js';
import { ARROW_LENGTH, type CurveStyle, MARKER_RADIUS, type Shape, STROKES } from './style.js';

/** Each shape's mark, its size in marker radii, and its turn in degrees. */
const MARKS: Record<Shape, readonly [name: string, size: number, turn?: number]> = {
  circle: ['*', 1],
  square: ['square*', 1],
  'triangle-up': ['triangle*', 1.2],
  diamond: ['square*', 0.75, 45],
  cross: ['selora cross', 1],
  'triangle-right': ['triangle*', 1.2, -90],
  star: ['selora star', 1],
  'triangle-left': ['triangle*', 1.2, 90],
  'arrow-down': ['selora down', 1],
  'arrow-up': ['selora up', 1],
};

/** The outlines that TikZ has no mark for, as strokes through points in marker radii. */
const OUTLINES: Readonly<Record<string, string>> = {
  'selora cross':
    '.4,1 .4,.4 1,.4 1,-.4 .4,-.4 .4,-1 -.4,-1 -.4,-.4 -1,-.4 -1,.4 -.4,.4 -.4,1 close',
  'selora star':
    '0,1.3 .34,.47 1.24,.4 .55,-.18 .76,-1.05 0,-.58 -.76,-1.05 -.55,-.18 -1.24,.4 -.34,.47 close',
  'selora down': `-1.1,0 1.1,0; 0,0 0,-${ARROW_LENGTH}; -.8,-2.3 0,-${ARROW_LENGTH} .8,-2.3`,
  'selora up': `0,-${ARROW_LENGTH} 0,0; -.8,-1.1 0,0 .8,-1.1`,
};

/** Pixels as PostScript points. TeX's own `pt` is a little smaller. */
export function bp(pixels: number): string {
  return `${Number((pixels / PIXELS_PER_PT).toFixed(2))}bp`;
}

export function number(value: number): string {
  return String(Number(value.toPrecision(10)));
}

export function fontSize(size: number): string {
  return `\\fontsize{${bp(size)}}{${bp(LINE_SPACING * size)}}\\selectfont`;
}

export function font(size: number): string {
  return `font=${fontSize(size)}`;
}

export function colorName(color: string): string {
  return `selora${color.slice(1)}`;
}

function declareMark(name: string): string {
  const strokes = OUTLINES[name].split('; ').flatMap((stroke) =>
    stroke.split(' ').map((point, index) => {
      if (point === 'close') return '\\pgfpathclose';
      const [x, y] = point.split(',').map((radii) => `{${radii}\\pgfplotmarksize}`);
      return `\\pgfpath${index === 0 ? 'move' : 'line'}to{\\pgfqpoint${x}${y}}`;
    }),
  );
  const paint = OUTLINES[name].endsWith('close') ? 'fillstroke' : 'stroke';
  return `\\pgfdeclareplotmark{${name}}{${strokes.join('')}\\pgfusepathq${paint}}`;
}

export function look({ color, dash = [], shape, hollow }: CurveStyle, weight: number): string {
  const pattern = dash.map((length, i) => `${i % 2 === 0 ? 'on' : 'off'} ${bp(length * weight)}`);
  const keys = [colorName(color), `line width=${bp(STROKES.curve * weight)}`];
  if (pattern.length > 0) keys.push(`dash pattern=${pattern.join(' ')}`);
  if (shape === undefined) return [...keys, 'no marks'].join(', ');
  const [name, size, turn] = MARKS[shape];
  const markKeys = [
    `solid, line width=${bp(STROKES.marker * weight)}, fill=${hollow ? 'white' : colorName(color)}`,
    ...(turn ? [`rotate=${turn}`] : []),
  ];
  const mark = `mark=${name}, mark size=${bp(size * MARKER_RADIUS * weight)}`;
  return [...keys, mark, `mark options={${markKeys.join(', ')}}`].join(', ');
}

/** What must be defined before `source`: the colours and the marks that it uses. */
export function declarations(source: string): string[] {
  const colors = [...new Set(source.match(/\bselora[0-9a-f]{6}\b/g))];
  return [
    ...colors.map((name) => `\\definecolor{${name}}{HTML}{${name.slice(-6).toUpperCase()}}`),
    ...Object.keys(OUTLINES)
      .filter((name) => source.includes(name))
      .map(declareMark),
  ];
}
