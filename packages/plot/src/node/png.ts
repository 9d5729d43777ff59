import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

/** Three pixels for each of the SVG's is about 300 dots an inch at the figure's own size. */
const ZOOM = 3;

function readFromPackage(path: string): Promise<Uint8Array<ArrayBuffer>> {
  return readFile(createRequire(import.meta.url).resolve(path));
}

async function loadRenderer() {
  const [resvg, wasm, font] = await Promise.all([
    import('@resvg/resvg-wasm'),
    readFromPackage('@resvg/resvg-wasm/index_bg.wasm'),
    readFromPackage('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf'),
  ]);
  await resvg.initWasm(wasm);
  return { Resvg: resvg.Resvg, font };
}

// resvg may be started only once in a process.
let renderer: ReturnType<typeof loadRenderer> | undefined;

/** A figure as the bytes of a PNG file. It brings its font, so it is the same on every machine. */
export async function svgToPng(svg: string): Promise<Uint8Array> {
  renderer ??= loadRenderer();
  const { Resvg, font } = await renderer;
  const drawing = new Resvg(svg, {
    font: { fontBuffers: [font], defaultFontFamily: 'Arimo' },
    fitTo: { mode: 'zoom', value: ZOOM },
  });
  const image = drawing.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    drawing.free();
  }
}
