import { useEffect, useMemo } from 'preact/hooks';
import { useWidth } from '../chart/use-width.js';
import { goTo } from './model.js';
import type { Scene } from './service.js';
import { READING_NAMES } from './settings.js';
import { isWrong, READING_TITLES, type Step } from './steps.js';

/** How far each key moves, in rows and in slots. */
const MOVES: Record<string, readonly [number, number]> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const clamp = (value: number, length: number): number => Math.max(0, Math.min(length - 1, value));

/** Every decision under what was sent. It is one stop of the Tab key, and the arrows move within it. */
export function DecisionGrid({ scene, step }: { scene: Scene; step: Step }) {
  const [scroller, width] = useWidth<HTMLDivElement>();
  const slots = [...scene.sent.symbols.keys()];
  useEffect(() => {
    const box = scroller.current;
    const cell = box?.querySelector<HTMLElement>('[aria-pressed=true]');
    if (!box || !cell) return;
    if (box.contains(document.activeElement)) cell.focus({ preventScroll: true });
    const [at, view, head] = [cell, box, box.querySelector('th') ?? box].map((each) =>
      each.getBoundingClientRect(),
    );
    if (at.left < head.right || at.right > view.right)
      box.scrollLeft += at.left - (head.right + view.right) / 2;
  }, [step, width]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const [rows, columns] = MOVES[event.key] ?? [];
    if (rows === undefined || event.altKey) return;
    event.preventDefault();
    const reading =
      READING_NAMES[clamp(READING_NAMES.indexOf(step.reading) + rows, READING_NAMES.length)];
    goTo({ reading, slot: clamp(step.slot + columns, slots.length) });
  };
  const head = useMemo(
    () => (
      <thead>
        <tr>
          <th scope="row">Slot</th>
          {slots.map((slot) => (
            <th key={slot} scope="col">
              {slot}
            </th>
          ))}
        </tr>
        <tr>
          <th scope="row">Sent</th>
          {slots.map((slot) => (
            <td key={slot}>{scene.sent.symbols[slot]}</td>
          ))}
        </tr>
      </thead>
    ),
    [scene],
  );
  return (
    <div class="decisions" ref={scroller}>
      <table aria-label="Decisions">
        {head}
        <tbody>
          {READING_NAMES.map((reading) => (
            <tr key={reading}>
              <th scope="row">{READING_TITLES[reading]}</th>
              {slots.map((slot) => {
                const isChosen = reading === step.reading && slot === step.slot;
                const verdict = isWrong(scene, { reading, slot }) ? 'wrong' : 'right';
                const symbol = scene.readings[reading].symbols[slot];
                return (
                  <td key={slot}>
                    <button
                      type="button"
                      class={verdict}
                      aria-pressed={isChosen}
                      aria-label={`${symbol}, ${verdict}`}
                      tabIndex={isChosen ? 0 : -1}
                      onClick={() => goTo({ reading, slot })}
                      onKeyDown={onKeyDown}
                    >
                      {symbol}
                    </button>
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
