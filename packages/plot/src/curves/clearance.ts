import { least, pairs, range } from 'd3-array';
import { textWidth } from '../text.js';
import { ARROW_LENGTH, MARKER_RADIUS } from './style.js';
import type { Position, Trace } from './traces.js';

/** In pixels from the panel's top left corner. */
export interface Box extends Position {
  readonly width: number;
  readonly height: number;
}

/** A point's note, and where it goes. */
export interface Note {
  readonly text: string;
  /** The point, in the units of the axes. */
  readonly point: Position;
  /** From the point to the middle of the text, in pixels rightward and downward. */
  readonly offset: Position;
}

/** Lines are followed in steps of this many pixels. */
const STEP = 3;
/** Text over a marker or other text is this much worse than text over a step of a line. */
const MARKER_COST = 10;
/** Where a note may go, best first: gaps rightward and downward. */
const SIDES = [
  [1, 0],
  [-1, 0],
  [2.5, 0],
  [-2.5, 0],
  [0, -1],
  [0, 1],
  [1, 1],
  [-1, -1],
  [1, -1],
  [-1, 1],
];

/** Knows where a panel has ink, so that notes and the legend can keep off it. */
export class Clearance {
  readonly #inked: (Box & { cost: number })[] = [];
  readonly #traces: readonly Trace[];
  readonly #toPixels: (point: Position) => Position;
  readonly #radius: number;

  constructor(traces: readonly Trace[], toPixels: (point: Position) => Position, weight: number) {
    this.#traces = traces;
    this.#toPixels = toPixels;
    this.#radius = (MARKER_RADIUS + 1) * weight;
    for (const { runs, markers, upperBounds, infinities } of traces) {
      for (const run of runs) for (const [from, to] of pairs(run)) this.#inkLine(from, to);
      for (const { x, y, low, high, xLow, xHigh } of markers) {
        this.#inkLine({ x, y: low }, { x, y: high });
        this.#inkLine({ x: xLow, y }, { x: xHigh, y });
        this.#inkMarker({ x, y }, 1);
      }
      for (const point of [...upperBounds, ...infinities]) this.#inkMarker(point, ARROW_LENGTH);
    }
  }

  /** How much a box would hide, with a margin around it: 0 for nothing. */
  costOf(box: Box, margin = 0): number {
    let total = 0;
    for (const { x, y, width, height, cost } of this.#inked) {
      const isAcross = x - margin < box.x + box.width && box.x < x + width + margin;
      if (isAcross && y - margin < box.y + box.height && box.y < y + height + margin) total += cost;
    }
    return total;
  }

  /** Puts each note where it hides least, and counts it as ink. None may hide a marker or a note. */
  placeNotes(fontSize: number, panel: Pick<Box, 'width' | 'height'>): Note[] {
    const markers = this.#traces.flatMap((trace) => trace.markers);
    return markers.flatMap(({ note: text, ...point }) => {
      if (!text) return [];
      const at = this.#toPixels(point);
      const size = { width: textWidth(text, fontSize), height: 0.85 * fontSize };
      const choices = SIDES.map(([right, down]) => {
        const gap = this.#radius + 1;
        const offset = {
          x: (Math.sign(right) * size.width) / 2 + right * gap,
          y: down * (size.height / 2 + (right === 0 ? gap : gap / 2)),
        };
        const x = at.x + offset.x - size.width / 2;
        const y = at.y + offset.y - size.height / 2;
        const isInside =
          Math.min(x, y, panel.width - x - size.width, panel.height - y - size.height) >= 0;
        const box = { x, y, ...size };
        // Of two places that hide nothing, the roomier is better.
        return {
          offset,
          box,
          cost: isInside
            ? this.costOf(box) + this.costOf(box, STEP) / (10 * MARKER_COST)
            : Number.MAX_VALUE,
        };
      });
      const { offset, box, cost } = least(choices, (choice) => choice.cost) ?? choices[0];
      if (cost >= MARKER_COST) return [];
      this.#inked.push({ ...box, cost: 2 * MARKER_COST });
      return { text, point, offset };
    });
  }

  #inkLine(from: Position, to: Position): void {
    const [a, b] = [from, to].map(this.#toPixels);
    const steps = Math.ceil(Math.hypot(b.x - a.x, b.y - a.y) / STEP);
    for (const step of range(steps)) {
      const share = (step + 0.5) / steps;
      const middle = { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
      this.#inked.push({ x: middle.x - 1, y: middle.y - 1, width: 2, height: 2, cost: 1 });
    }
  }

  /** `depth` is how far it reaches down, in radii. */
  #inkMarker(point: Position, depth: number): void {
    const { x, y } = this.#toPixels(point);
    const radius = this.#radius;
    const size = { width: 2 * radius, height: (1 + depth) * radius };
    this.#inked.push({ x: x - radius, y: y - radius, ...size, cost: MARKER_COST });
  }
}
