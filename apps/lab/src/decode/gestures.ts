// How the wheel, the keys, a drag and a pinch move the spectrogram.
import { type Direction, pan, zoom } from './extent.js';
import { extent, whole } from './pictures.js';

export const ZOOM_STEP = 2;
const PAN_STEP = 0.2;
/** The wheel doubles the scale in this many pixels, and a line of it counts as this many. */
const WHEEL_PIXELS = { doubling: 200, line: 33 };
/** A press that moves less than this is a click, and fingers nearer than this do not pinch that way. */
const LEAST_PIXELS = { drag: 4, pinch: 40 };

export function zoomBy(direction: Direction, factor: number, share?: number): void {
  extent.value = zoom(extent.value, whole.value, direction, factor, share);
}

function panBy(direction: Direction, share: number): void {
  extent.value = pan(extent.value, whole.value, direction, share);
}

export function showWhole(): void {
  extent.value = whole.value;
}

const KEYS: Record<string, () => void> = {
  ArrowLeft: () => panBy('time', -PAN_STEP),
  ArrowRight: () => panBy('time', PAN_STEP),
  ArrowUp: () => panBy('frequency', PAN_STEP),
  ArrowDown: () => panBy('frequency', -PAN_STEP),
  '+': () => zoomBy('time', ZOOM_STEP),
  '=': () => zoomBy('time', ZOOM_STEP),
  '-': () => zoomBy('time', 1 / ZOOM_STEP),
  PageUp: () => zoomBy('frequency', ZOOM_STEP),
  PageDown: () => zoomBy('frequency', 1 / ZOOM_STEP),
  Home: showWhole,
};

/** Listens on the picture's element until `signal` is aborted. */
export function watchGestures(
  element: HTMLElement,
  onClick: (x: number, y: number) => void,
  signal: AbortSignal,
): void {
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    act: (event: HTMLElementEventMap[Type]) => void,
  ): void => element.addEventListener(type, act, { signal, passive: false });
  const shareOf = (direction: Direction, { offsetX, offsetY }: MouseEvent): number =>
    direction === 'time' ? offsetX / element.clientWidth : 1 - offsetY / element.clientHeight;

  on('keydown', (event) => {
    if (!Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    KEYS[event.key]();
  });
  on('dblclick', (event) => zoomBy('time', ZOOM_STEP, shareOf('time', event)));
  on('wheel', (event) => {
    const before = JSON.stringify(extent.value);
    const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_PIXELS.line;
    const direction = event.shiftKey ? 'frequency' : 'time';
    // With Shift, browsers turn the wheel sideways.
    const turn = event.shiftKey ? event.deltaY || event.deltaX : event.deltaY;
    if (Math.abs(event.deltaX) > Math.abs(turn))
      panBy('time', (scale * event.deltaX) / element.clientWidth);
    else
      zoomBy(direction, 2 ** ((-scale * turn) / WHEEL_PIXELS.doubling), shareOf(direction, event));
    // Where the picture can go no further, the page scrolls.
    if (JSON.stringify(extent.value) !== before) event.preventDefault();
  });

  const pointers = new Map<number, PointerEvent>();
  let travel = 0;
  on('pointerdown', (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    travel = pointers.size > 1 ? Infinity : 0;
  });
  on('pointermove', (event) => {
    const last = pointers.get(event.pointerId);
    if (last === undefined) return;
    pointers.set(event.pointerId, event);
    const other = [...pointers.values()].find((each) => each !== event);
    travel += Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY);
    if (other === undefined) {
      panBy('time', (last.clientX - event.clientX) / element.clientWidth);
      panBy('frequency', (event.clientY - last.clientY) / element.clientHeight);
      return;
    }
    for (const [direction, axis] of [
      ['time', 'clientX'],
      ['frequency', 'clientY'],
    ] as const) {
      const [before, after] = [last, event].map((each) => Math.abs(each[axis] - other[axis]));
      if (Math.min(before, after) >= LEAST_PIXELS.pinch)
        zoomBy(direction, after / before, shareOf(direction, other));
    }
  });
  on('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && travel < LEAST_PIXELS.drag)
      onClick(event.offsetX, event.offsetY);
  });
  on('pointercancel', (event) => pointers.delete(event.pointerId));
}
