/** Values in rows and columns. An `ndarray` fits this. */
export interface Matrix {
  readonly shape: ArrayLike<number>;
  get(row: number, column: number): number;
}

interface HeatMap {
  /** A PNG, as a data URL. Rows of the matrix run left to right, and its columns upward. */
  readonly url: string;
  /** The values at the two ends of the colour scale. */
  readonly rangeDb: [number, number];
}

/** Its lightness rises evenly, so it reads the same in greyscale and to colour-blind readers. */
export const COLOR_SCHEME = 'viridis';

/** In pixels: twice the size at which it is drawn. */
const MAX_WIDTH = 1400;
const MAX_HEIGHT = 600;
/** The colours span from the peak down to the noise, within these limits. */
const MAX_RANGE_DB = 70;
const MIN_RANGE_DB = 10;

/** Colours a matrix of powers. Where it is shrunk the largest value wins, so thin chirps stay. */
export async function createHeatMap(powerDb: Matrix): Promise<HeatMap> {
  const [{ encode }, vega] = await Promise.all([import('fast-png'), import('vega')]);
  const rows = powerDb.shape[0];
  const columns = powerDb.shape[1];
  if (!(rows >= 1 && columns >= 1)) {
    throw new RangeError(`a spectrogram needs a window and a bin, got ${rows} by ${columns}`);
  }
  const width = Math.min(rows, MAX_WIDTH);
  const height = Math.min(columns, MAX_HEIGHT);
  const pixels = new Float32Array(width * height).fill(-Infinity);
  for (let row = 0; row < rows; row++) {
    const x = Math.floor((row * width) / rows);
    for (let column = 0; column < columns; column++) {
      const at = (height - 1 - Math.floor((column * height) / columns)) * width + x;
      const value = powerDb.get(row, column);
      if (value > pixels[at]) pixels[at] = value;
    }
  }

  const sorted = pixels.filter(Number.isFinite).sort();
  const top = sorted.at(-1) ?? 0;
  const noiseFloor = sorted[Math.floor(sorted.length / 4)] ?? 0;
  const bottom = top - Math.min(MAX_RANGE_DB, Math.max(MIN_RANGE_DB, top - noiseFloor));
  const data = new Uint8ClampedArray(pixels.map((db) => (255 * (db - bottom)) / (top - bottom)));
  const colorAt: (fraction: number) => string = vega.scheme(COLOR_SCHEME);
  const palette = Array.from({ length: 256 }, (_, level) =>
    (colorAt(level / 255).match(/\d+/g) ?? []).map(Number),
  );
  const png = encode({ width, height, data, channels: 1, depth: 8, palette });
  const text = Array.from(png, (byte) => String.fromCharCode(byte)).join('');
  return { url: `data:image/png;base64,${btoa(text)}`, rangeDb: [bottom, top] };
}
