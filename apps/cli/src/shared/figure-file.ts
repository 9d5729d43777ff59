import { extname } from 'node:path';
import { svgToPng } from '@selora/plot/node';
import { AtomicFile, writeFileAtomically } from './atomic-file.js';

function isPng(path: string): boolean {
  const extension = extname(path).toLowerCase();
  if (extension !== '.svg' && extension !== '.png') {
    throw new Error(`a figure's name must end in .svg or .png, got ${path}`);
  }
  return extension === '.png';
}

/** Throws unless a figure can be written there. Call it before long work. */
export function requireFigurePath(path: string): void {
  isPng(path);
  new AtomicFile(path).discard();
}

/** Writes a figure as SVG or PNG, by the extension. */
export async function writeFigure(path: string, svg: string): Promise<void> {
  writeFileAtomically(path, isPng(path) ? await svgToPng(svg) : svg);
}
