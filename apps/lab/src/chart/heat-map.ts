// Powers as colours, on a worker.
import { interpolateMagma } from 'd3-scale-chromatic';

/** A spectrogram as pixels: time runs to the right, and frequency upwards. */
export interface HeatMap {
  readonly image: ImageData;
  /** The powers of the darkest and the brightest colour. */
  readonly rangeDb: readonly [number, number];
}

export interface Powers {
  /** Windows by bins. */
  readonly data: Float32Array;
  readonly shape: readonly number[];
}

const SHADES = 256;
const PALETTE = Array.from({ length: SHADES }, (_, shade) => {
  const hex = interpolateMagma(shade / (SHADES - 1));
  return [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
});

/** The darkest colour is this quantile of the picture, which is noise in all but a full band. */
const FLOOR_QUANTILE = 0.3;
const TOP_QUANTILE = 0.9995;
/** Less than this would show noise as a signal, and more would show only a clean signal's skirts. */
const RANGE_DB = { least: 12, most: 45 };
/** The quantiles are taken from every so many values; a prime, so that it falls on every bin. */
const QUANTILE_STEP = 13;
/** Below any sample's rounding, and above the logarithm of 0. */
const LEAST_POWER = 1e-20;

export function toDecibels({ data, shape }: Powers): Powers {
  return { data: data.map((power) => 10 * Math.log10(power + LEAST_POWER)), shape };
}

function fitRange(values: Float32Array, mostDb: number): [number, number] {
  const some = values
    .filter((value, i) => i % QUANTILE_STEP === 0 && Number.isFinite(value))
    .sort();
  const quantile = (share: number): number => some[Math.floor(share * some.length)] ?? 0;
  const floorDb = Math.max(quantile(FLOOR_QUANTILE), quantile(TOP_QUANTILE) - mostDb);
  return [floorDb, Math.max(quantile(TOP_QUANTILE), floorDb + RANGE_DB.least)];
}

/** Paints the bins from `firstBin` up to `endBin`, with colours that are fitted to them. */
export function paint(
  { data, shape }: Powers,
  firstBin: number,
  endBin: number,
  mostDb = RANGE_DB.most,
): HeatMap {
  const [[width, bins], height] = [shape, endBin - firstBin];
  const values = new Float32Array(width * height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      values[row * width + column] = data[column * bins + endBin - 1 - row];
    }
  }
  const [floorDb, topDb] = fitRange(values, mostDb);
  const image = new ImageData(width, height);
  const pixels = image.data.fill(0xff);
  for (let i = 0; i < values.length; i++) {
    const shade = Math.floor((SHADES * (values[i] - floorDb)) / (topDb - floorDb)) || 0;
    const colour = PALETTE[Math.max(0, Math.min(SHADES - 1, shade))];
    for (let part = 0; part < colour.length; part++) pixels[4 * i + part] = colour[part];
  }
  return { image, rangeDb: [floorDb, topDb] };
}
