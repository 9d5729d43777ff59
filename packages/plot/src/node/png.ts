import { requireNumber, requireOptions } from '@selora/dsp';
import { PIXELS_PER_INCH } from '../curves/page.js';
import { chooseFonts, type FontOptions, OWN_FAMILY, readFromPackage } from './fonts.js';

export interface PngOptions extends FontOptions {
  /** Pixels in an inch of the figure, from 24 to 1200; by default 288, three for each of the SVG's. */
  readonly dpi?: number;
}

const OPTIONS = ['dpi', 'font', 'notify'] as const;

async function loadRenderer() {
  const [resvg, wasm] = await Promise.all([
    import('@resvg/resvg-wasm'),
    readFromPackage('@resvg/resvg-wasm/index_bg.wasm'),
  ]);
  await resvg.initWasm(wasm).catch((error: Error) => {
    // resvg starts only once in a process, and the program or another copy of this may have done so.
    if (!error.message.startsWith('Already initialized')) throw error;
  });
  return resvg.Resvg;
}

let renderer: ReturnType<typeof loadRenderer> | undefined;

/** A figure as the bytes of a PNG file. It brings its font, so it is the same on every machine. */
export async function svgToPng(svg: string, options: PngOptions = {}): Promise<Uint8Array> {
  requireOptions('svgToPng', options, OPTIONS);
  const { dpi = 3 * PIXELS_PER_INCH } = options;
  requireNumber('dpi', dpi, 24, 1200);
  renderer ??= loadRenderer();
  const [Resvg, chosen] = await Promise.all([renderer, chooseFonts(svg, options)]);
  const drawing = new Resvg(chosen.svg, {
    font: { fontBuffers: [...chosen.fonts.values()], defaultFontFamily: OWN_FAMILY },
    fitTo: { mode: 'zoom', value: dpi / PIXELS_PER_INCH },
  });
  const image = drawing.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    drawing.free();
  }
}
