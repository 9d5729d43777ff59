// Frames as boxes on the spectrogram. There may be thousands, so they go on its canvas.
import type { FoundFrame } from './decode-service.js';
import { type Extent, lengthOf } from './extent.js';

/** In pixels. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The spectrogram is dark in both themes, and has none of these colours. */
const COLOURS = { sound: '#5eead4', unsound: '#ff8f6b', selected: '#ffffff', plate: '#000000b0' };
const LABEL = { font: '11px system-ui, sans-serif', height: 15, padding: 4 };
/** A box is drawn, and can be picked, as if it were at least this large. */
const LEAST_PIXELS = 3;
const PICK_PIXELS = 4;

export function extentOfFrame({ record, lowHz, highHz }: FoundFrame, sampleRateHz: number): Extent {
  return {
    time: [record.startSample, record.startSample + record.sampleCount],
    frequency: [lowHz / sampleRateHz, highHz / sampleRateHz],
  };
}

/** Where a part of the recording lies, in a picture of `view` of this size. */
export function place(
  { time, frequency }: Extent,
  view: Extent,
  size: Pick<Box, 'width' | 'height'>,
): Box {
  const [xScale, yScale] = [
    size.width / lengthOf(view.time),
    size.height / lengthOf(view.frequency),
  ];
  return {
    x: (time[0] - view.time[0]) * xScale,
    y: (view.frequency[1] - frequency[1]) * yScale,
    width: lengthOf(time) * xScale,
    height: lengthOf(frequency) * yScale,
  };
}

/** The index of the smallest box at a point, so that one inside another can be picked. */
export function boxAt(boxes: readonly Box[], x: number, y: number): number | undefined {
  const isHit = (box: Box): boolean =>
    Math.abs(x - box.x - box.width / 2) <= box.width / 2 + PICK_PIXELS &&
    Math.abs(y - box.y - box.height / 2) <= box.height / 2 + PICK_PIXELS;
  const areaOf = (index: number): number => boxes[index].width * boxes[index].height;
  return [...boxes.keys()]
    .filter((index) => isHit(boxes[index]))
    .sort((a, b) => areaOf(a) - areaOf(b))[0];
}

export function drawBoxes(
  context: CanvasRenderingContext2D,
  frames: readonly FoundFrame[],
  boxes: readonly Box[],
  selected?: number,
): void {
  const { clientWidth, clientHeight } = context.canvas;
  const labels: Box[] = [];
  context.font = LABEL.font;
  context.textBaseline = 'middle';
  const draw = (index: number): void => {
    const { x, y, width, height } = boxes[index];
    if (x > clientWidth || x + width < 0 || y > clientHeight || y + height < 0) return;
    const colour =
      index === selected
        ? COLOURS.selected
        : frames[index].isSound
          ? COLOURS.sound
          : COLOURS.unsound;
    context.strokeStyle = colour;
    context.lineWidth = index === selected ? 2 : 1;
    context.setLineDash(frames[index].isSound ? [] : [4, 3]);
    // Far outside the canvas, a dashed edge would take long to draw.
    const [left, right] = [
      Math.max(-LEAST_PIXELS, x),
      Math.min(clientWidth + LEAST_PIXELS, x + width),
    ];
    context.strokeRect(
      left,
      y,
      Math.max(LEAST_PIXELS, right - left),
      Math.max(LEAST_PIXELS, height),
    );
    if (right - left < LABEL.height || height < LABEL.height) return;
    const widthOf = (text: string): number => context.measureText(text).width + 2 * LABEL.padding;
    const text = [`${index + 1}  ${frames[index].label}`, `${index + 1}`].find(
      (each) => widthOf(each) <= right - left,
    );
    if (text === undefined) return;
    const label = {
      x: Math.max(0, x) + 1,
      y: Math.max(0, y) + 1,
      width: widthOf(text),
      height: LABEL.height,
    };
    while (labels.some((other) => overlap(other, label))) label.y += LABEL.height;
    if (label.y + label.height > y + height) return;
    labels.push(label);
    context.fillStyle = COLOURS.plate;
    context.fillRect(label.x, label.y, label.width, label.height);
    context.fillStyle = colour;
    context.fillText(text, label.x + LABEL.padding, label.y + label.height / 2 + 1);
  };
  for (const index of boxes.keys()) if (index !== selected) draw(index);
  if (selected !== undefined) draw(selected);
}

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}
