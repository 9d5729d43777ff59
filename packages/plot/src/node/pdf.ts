import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { requireOptions } from '@selora/dsp';
import { PIXELS_PER_PT } from '../curves/page.js';
import { chooseFonts, type FontOptions, OWN_FAMILY } from './fonts.js';

const OPTIONS = ['font', 'notify'] as const;

/** The part of svg-to-pdfkit that is used here. It comes with no types. */
type DrawSvg = (
  document: PDFKit.PDFDocument,
  svg: string,
  x: number,
  y: number,
  options: {
    fontCallback(family: string): string;
    imageCallback(link: string): string;
    warningCallback(message: string): void;
  },
) => void;

/**
 * A figure of this package as the bytes of a one-page vector PDF, at its own size. Its text stays
 * text, and the glyphs that it uses are embedded.
 */
export async function svgToPdf(svg: string, options: FontOptions = {}): Promise<Uint8Array> {
  requireOptions('svgToPdf', options, OPTIONS);
  const [root = ''] = /<svg\b[^>]*>/.exec(svg) ?? [];
  const size = [/ width="([\d.]+)"/, / height="([\d.]+)"/].map(
    (pattern) => Number(pattern.exec(root)?.[1]) / PIXELS_PER_PT,
  );
  if (!size.every((length) => length > 0)) {
    throw new RangeError('svgToPdf needs SVG text with a width and a height in pixels');
  }
  const [{ default: PdfDocument }, chosen] = await Promise.all([
    import('pdfkit'),
    chooseFonts(svg, options),
  ]);
  const drawSvg: DrawSvg = createRequire(import.meta.url)('svg-to-pdfkit');
  const document = new PdfDocument({ size, margin: 0, info: { Creator: 'Selora' } });
  for (const [family, bytes] of chosen.fonts) document.registerFont(family, Buffer.from(bytes));
  drawSvg(document, chosen.svg, 0, 0, {
    fontCallback: (family) => (chosen.fonts.has(family) ? family : OWN_FAMILY),
    // Any other link would be opened as a file.
    imageCallback: (link) => (link.startsWith('data:') ? link : ''),
    warningCallback(message) {
      throw new RangeError(`the figure cannot be made a PDF: ${message}`);
    },
  });
  document.end();
  return buffer(document);
}
