// The spectrogram's state: what is in view, a picture of the whole, and one of the part in view.
import { computed, signal } from '@preact/signals';
import { causeOf, type TypedFlags } from '@selora/commands';
import { Background } from '../workers/background.js';
import type { RecordingSummary } from './decode-service.js';
import { type Extent, isWhole, wholeOf } from './extent.js';
import type { Tile } from './waterfall-service.js';

/** Drawn once, whatever the size of the window. */
const OVERVIEW_PIXELS = { width: 1024, height: 512 };

export interface DrawnTile extends Omit<Tile, 'image'> {
  readonly canvas: HTMLCanvasElement;
}

export const whole = signal(wholeOf(1));
export const extent = signal<Extent>(whole.value);
export const overview = signal<DrawnTile>();
export const detail = signal<DrawnTile>();
export const pictureFault = signal<string>();
export const isZoomed = computed(() => !isWhole(extent.value, whole.value));
/** Whether the picture of what is in view is still to come. */
export const isRedrawing = signal(false);

// Two workers, so that a zoom need not wait for the picture of a long recording.
const workers = { overview: new Background('waterfall'), detail: new Background('waterfall') };

/** What the pictures depend on, besides the files. */
let shown: string | undefined;
let requests = 0;

export function forgetPictures(): void {
  shown = undefined;
  for (const worker of Object.values(workers)) worker.end();
  overview.value = undefined;
  detail.value = undefined;
  pictureFault.value = undefined;
}

function toCanvas({ image, ...tile }: Tile): DrawnTile {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: image.width,
    height: image.height,
  });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return { ...tile, canvas };
}

function report(error: unknown): void {
  pictureFault.value = `the spectrogram cannot be drawn: ${causeOf(error)}`;
}

/** Keeps the pictures and the zoom if these are the same samples as before. */
export function openPictures(
  files: readonly File[],
  typed: TypedFlags,
  { format, sampleCount }: RecordingSummary,
): void {
  if (shown === `${typed.format} ${format}`) return;
  forgetPictures();
  shown = `${typed.format} ${format}`;
  const all = wholeOf(sampleCount);
  whole.value = all;
  extent.value = all;
  for (const worker of Object.values(workers)) worker.call('open', [...files], typed).catch(report);
  const keep = (tile: Tile): void => {
    if (whole.peek() === all && shown) overview.value = toCanvas(tile);
  };
  workers.overview
    .call('draw', { extent: all, ...OVERVIEW_PIXELS }, keep)
    .then(() => workers.overview.end(), report);
}

/** Reads the part in view again, for a picture of this many pixels. */
export function drawDetail(width: number, height: number): void {
  if (shown === undefined) return;
  const request = ++requests;
  isRedrawing.value = isZoomed.peek();
  if (!isZoomed.peek()) {
    detail.value = undefined;
    workers.detail.call('cancel').catch(report);
    return;
  }
  const keep = (tile: Tile): void => {
    if (request !== requests || !shown) return;
    detail.value = toCanvas(tile);
    isRedrawing.value = !tile.isDone;
  };
  workers.detail.call('draw', { extent: extent.peek(), width, height }, keep).catch(report);
}
