import { extname } from 'node:path';
import { type PngOptions, svgToPdf, svgToPng } from '@selora/plot/node';
import { AtomicFile, writeFileAtomically } from './atomic-file.js';
import { printNote } from './terminal.js';

const PICTURE_FORMATS = ['svg', 'png', 'pdf'] as const;
/** Curves can be pgfplots source too. */
export const CURVE_FORMATS = [...PICTURE_FORMATS, 'tex'] as const;

export function formatOf<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((each) => extname(path).toLowerCase() === `.${each}`);
  if (format !== undefined) return format;
  const endings = `.${formats.slice(0, -1).join(', .')} or .${formats.at(-1)}`;
  throw new Error(`a figure's name must end in ${endings}, got ${path}`);
}

/** Throws unless a figure can be written there. Call it before long work. */
export function requireFigurePath(
  path: string,
  formats: readonly string[] = PICTURE_FORMATS,
): void {
  formatOf(path, formats);
  new AtomicFile(path).discard();
}

/** Writes a figure as SVG, PNG or PDF, by the extension. */
export async function writeFigure(
  path: string,
  svg: string,
  options: PngOptions = {},
): Promise<void> {
  const convert = { svg: undefined, png: svgToPng, pdf: svgToPdf }[formatOf(path, PICTURE_FORMATS)];
  writeFileAtomically(path, (await convert?.(svg, { ...options, notify: printNote })) ?? svg);
}
