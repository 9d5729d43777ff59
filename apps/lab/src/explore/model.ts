import { computed, signal } from '@preact/signals';
import { causeOf, readFlags, type TypedFlags } from '@selora/commands';
import { change, settings } from '../app/address.js';
import { Background } from '../workers/background.js';
import type { Scene } from './service.js';
import { DEFAULTS, LOOK_FLAGS, LOOK_NAMES } from './settings.js';
import { isWrong, listSteps, type Step } from './steps.js';

/** A frame that has been worked on for this long is given up when other settings wait. */
const PATIENCE_MS = 1500;

export const typed = computed<TypedFlags>(() => ({ ...DEFAULTS, ...settings.explore.value }));

function pick(isKept: (name: string) => boolean): TypedFlags {
  return Object.fromEntries(Object.entries(typed.value).filter(([name]) => isKept(name)));
}

/** As JSON, so that it changes only when the frame would. Plain LoRa has no envelope to choose. */
export const frameSettings = computed(() =>
  JSON.stringify(
    pick(
      (name) => !LOOK_NAMES.includes(name) && (name !== 'envelope' || typed.value.overlap !== '1'),
    ),
  ),
);

interface Look extends Partial<Step> {
  readonly picture?: 'sent' | 'received';
  readonly span?: 'burst' | 'frame';
  readonly fault?: string;
}

export const look = computed<Look>(() => {
  try {
    return readFlags(
      pick((name) => LOOK_NAMES.includes(name)),
      LOOK_FLAGS,
      () => {},
    );
  } catch (error) {
    return { fault: causeOf(error) };
  }
});

export const scene = signal<Scene>();
export const fault = signal<string>();
export const isBusy = signal(false);

/** The step that the address names, or else the first at which Algorithm 1 goes wrong. */
export const step = computed<Step>(() => {
  const { reading = 'firstPass', slot } = look.value;
  const shown = scene.value;
  if (shown === undefined) return { reading, slot: 0 };
  const firstSlip = listSteps(shown).find(
    (each) => each.reading === reading && isWrong(shown, each),
  );
  return { reading, slot: Math.min(slot ?? firstSlip?.slot ?? 0, shown.sent.symbols.length - 1) };
});

export function goTo({ reading, slot }: Step): void {
  change('explore', { reading, slot: `${slot}` });
}

const worker = new Background('explore');
let asked: string | undefined;
let patience: ReturnType<typeof setTimeout> | undefined;

/** Brings the scene up to date. Of settings that change while it works, only the last are drawn. */
export function refresh(): void {
  if (frameSettings.peek() === asked) return;
  if (!isBusy.peek()) void draw();
  else {
    patience ??= setTimeout(() => {
      worker.end();
      void draw();
    }, PATIENCE_MS);
  }
}

async function draw(): Promise<void> {
  patience = undefined;
  asked = frameSettings.peek();
  isBusy.value = true;
  try {
    scene.value = await worker.call('explore', JSON.parse(asked));
    fault.value = undefined;
  } catch (error) {
    fault.value = causeOf(error);
  }
  clearTimeout(patience);
  patience = undefined;
  isBusy.value = false;
  refresh();
}
