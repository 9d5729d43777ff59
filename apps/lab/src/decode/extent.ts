// The part of a recording that is in view, and the ways to move it.

export type Span = readonly [from: number, to: number];

export interface Extent {
  /** In samples. */
  readonly time: Span;
  /** In turns a sample: the whole band is from -0.5 to 0.5. */
  readonly frequency: Span;
}

export type Direction = keyof Extent;

/** Closer than this, the picture has no more to show. */
const LEAST = { time: 256, frequency: 1 / 256 };

/** Around a frame, this share of its length and of its bandwidth is shown on each side. */
const MARGIN = { time: 0.15, frequency: 0.75 };

export const lengthOf = ([from, to]: Span): number => to - from;

export function wholeOf(sampleCount: number): Extent {
  return { time: [0, Math.max(1, sampleCount)], frequency: [-0.5, 0.5] };
}

/** A span of this length from this start, as near as the whole allows. */
function fit(from: number, length: number, whole: Span): Span {
  const start = Math.max(whole[0], Math.min(whole[1] - length, from));
  return [start, start + length];
}

function allowedLength(length: number, direction: Direction, whole: Extent): number {
  return Math.min(lengthOf(whole[direction]), Math.max(LEAST[direction], length));
}

/** Magnifies by `factor`. The place at `share` of the way along stays where it is. */
export function zoom(
  extent: Extent,
  whole: Extent,
  direction: Direction,
  factor: number,
  share = 0.5,
): Extent {
  const span = extent[direction];
  const length = allowedLength(lengthOf(span) / factor, direction, whole);
  return {
    ...extent,
    [direction]: fit(span[0] + share * (lengthOf(span) - length), length, whole[direction]),
  };
}

/** Moves by a share of what is in view. */
export function pan(extent: Extent, whole: Extent, direction: Direction, share: number): Extent {
  const span = extent[direction];
  return {
    ...extent,
    [direction]: fit(span[0] + share * lengthOf(span), lengthOf(span), whole[direction]),
  };
}

/** The view that shows a box, with a margin. */
export function around(box: Extent, whole: Extent): Extent {
  const widen = (direction: Direction): Span => {
    const [from, to] = box[direction];
    const length = allowedLength((to - from) * (1 + 2 * MARGIN[direction]), direction, whole);
    return fit((from + to - length) / 2, length, whole[direction]);
  };
  return { time: widen('time'), frequency: widen('frequency') };
}

export function isWhole(extent: Extent, whole: Extent): boolean {
  return (
    lengthOf(extent.time) >= lengthOf(whole.time) &&
    lengthOf(extent.frequency) >= lengthOf(whole.frequency)
  );
}
