export type { FontOptions } from './fonts.js';
export { svgToPdf } from './pdf.js';
export { type PngOptions, svgToPng } from './png.js';
