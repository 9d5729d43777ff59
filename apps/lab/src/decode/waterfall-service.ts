// On a worker: the spectrogram of any part of a recording, from the samples of that part.
import type { TypedFlags } from '@selora/commands';
import {
  type ComplexBuffer,
  copyComplexInto,
  createComplexBuffer,
  RunningSpectrogram,
  type SpectrogramOptions,
  spectrogram,
  viewComplex,
} from '@selora/dsp';
import type { StoredRecording } from '@selora/iq';
import { type HeatMap, type Powers, paint, toDecibels } from '../chart/heat-map.js';
import { type Extent, lengthOf } from './extent.js';
import { openAsFlagged, readDecodeFlags } from './open.js';

/** A picture, and the part of the recording that it covers. */
export interface Tile extends HeatMap {
  readonly extent: Extent;
  /** False while it is still growing to the right. */
  readonly isDone: boolean;
}

export interface TileRequest {
  readonly extent: Extent;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
}

/** The samples in a window. Above the most, a running spectrogram would take over 100 MB. */
const WINDOW = { least: 16, most: 2048 };
const MAX_BINS = 4096;
/** A Hann window blurs over about this many bins, and over this fraction of its own length. */
const HANN_BLUR = 2;
/** A long part is shown as far as it has been read: this often, unless that takes over this share of the time. */
const SHOW = { ms: 400, share: 0.1 };

let opening: Promise<StoredRecording>;
let latest: TileRequest | undefined;

export async function open(files: File[], typed: TypedFlags): Promise<void> {
  opening = openAsFlagged(
    files,
    readDecodeFlags(typed, () => {}),
  );
  await opening;
}

/** Gives up the tile that is being drawn. */
export function cancel(): void {
  latest = undefined;
}

function powerOfTwoNear(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, 2 ** Math.round(Math.log2(value))));
}

/** Draws a tile, unless another is asked for first. Every sample of the part counts in it. */
export async function draw(request: TileRequest, onTile: (tile: Tile) => void): Promise<void> {
  latest = request;
  const stored = await opening;
  const { extent, width, height } = request;
  const samplesPerPixel = lengthOf(extent.time) / width;
  const pixelsPerTurn = height / lengthOf(extent.frequency);
  const bins = powerOfTwoNear(pixelsPerTurn, WINDOW.least, MAX_BINS);
  // The window that blurs as many pixels in time as in frequency.
  const balanced = HANN_BLUR * Math.sqrt(samplesPerPixel * pixelsPerTurn);
  const size = powerOfTwoNear(balanced, WINDOW.least, Math.min(WINDOW.most, bins));
  const start = Math.max(0, Math.floor(extent.time[0] - size / 2));
  const count = Math.ceil(extent.time[1] + size / 2) - start;
  const collector =
    samplesPerPixel < size / 2
      ? windowsOf(count, { size, bins, hop: Math.max(1, Math.floor(samplesPerPixel)) })
      : averagesOf(size, width);
  const show = async (isDone: boolean): Promise<void> => {
    const { powers, from, to } = collector.look();
    await onTile({ ...crop(powers, [start + from, start + to], extent), isDone });
  };
  let dueMs = performance.now() + SHOW.ms;
  for await (const samples of stored.slice(start, count)) {
    if (latest !== request) return;
    collector.push(samples);
    const startMs = performance.now();
    if (startMs < dueMs) continue;
    await show(false);
    dueMs = startMs + Math.max(SHOW.ms, (performance.now() - startMs) / SHOW.share);
  }
  await show(true);
}

/** Takes a part's samples, and gives their powers in decibels, with the samples that those cover. */
interface Collector {
  push(samples: ComplexBuffer): void;
  look(): { powers: Powers; from: number; to: number };
}

/** For a part that is short enough to keep: a window for each pixel. */
function windowsOf(count: number, options: Required<SpectrogramOptions>): Collector {
  const { size, hop } = options;
  const kept = createComplexBuffer(count);
  let filled = 0;
  return {
    push(samples) {
      copyComplexInto(samples, kept, filled);
      filled += samples.re.length;
    },
    look() {
      const powers = toDecibels(spectrogram(viewComplex(kept, 0, Math.max(size, filled)), options));
      const from = (size - hop) / 2;
      return { powers, from, to: from + powers.shape[0] * hop };
    },
  };
}

/** For a part of any length: the mean of the windows in each pixel. */
function averagesOf(size: number, width: number): Collector {
  const running = new RunningSpectrogram({ size, maxWindows: 2 * width });
  return {
    push: (samples) => running.push(samples),
    look() {
      const { powerDb, sampleCount } = running.finish();
      return { powers: powerDb, from: size / 4, to: sampleCount - size / 4 };
    },
  };
}

function crop(powers: Powers, time: Extent['time'], { frequency }: Extent): Omit<Tile, 'isDone'> {
  const [, bins] = powers.shape;
  // Bin k is centred on k / bins - 0.5.
  const binAt = (turns: number): number => (turns + 0.5) * bins + 0.5;
  const edgeOf = (bin: number): number => (bin - 0.5) / bins - 0.5;
  const firstBin = Math.min(bins - 1, Math.floor(binAt(frequency[0])));
  const endBin = Math.min(bins, Math.ceil(binAt(frequency[1])));
  return {
    ...paint(powers, firstBin, endBin),
    extent: { time, frequency: [edgeOf(firstBin), edgeOf(endBin)] },
  };
}
