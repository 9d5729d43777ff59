import { batch, computed, signal } from '@preact/signals';
import { causeOf, type TypedFlags } from '@selora/commands';
import { settings } from '../app/address.js';
import { stored } from '../app/storage.js';
import { saveFile } from '../ui/files.js';
import { Background } from '../workers/background.js';
import { coalesce } from '../workers/coalesce.js';
import { MAX_WORKERS, PRESETS, RESULT_NAME } from './settings.js';
import type { Plan, Presentation } from './study-service.js';

const USUAL_WORKERS = Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 1);

/** With no settings at all, the view shows its first preset. */
export const typed = computed<TypedFlags>(() =>
  Object.keys(settings.simulate.value).length > 0 ? settings.simulate.value : PRESETS[0][1],
);

export function changeSettings(changes: Record<string, string | undefined>): void {
  const entries = Object.entries({ ...typed.value, ...changes }).filter(
    ([, text]) => text !== undefined,
  );
  // The seed's default keeps an emptied form from turning back into the preset.
  settings.simulate.value =
    entries.length > 0 ? (Object.fromEntries(entries) as TypedFlags) : { seed: '1' };
}

const checkpoint = stored('sessionStorage', 'result');

export const plan = signal<Plan>();
/** What is wrong with the settings, and what went wrong with the last run or file. */
export const planFault = signal<string>();
export const fault = signal<string>();
export const fileNotes = signal<readonly string[]>([]);
/** The text of the result file. It outlives a reload of the page. */
export const resultText = signal(checkpoint.read());
/** The result that the last fresh run or file took the place of. */
export const earlierText = signal<string>();
export const presentation = signal<Presentation>();
export const isRunning = signal(false);
export const share = signal<number>();

const study = new Background('study');
const leader = new Background('sweep');
let isAtRisk = false;

resultText.subscribe((text) => {
  isAtRisk = !checkpoint.write(text);
});

addEventListener('beforeunload', (event) => {
  if (isAtRisk || isRunning.peek()) event.preventDefault();
});

/** Gives the plan too, so that a run never starts from an older one. */
async function makePlan(): Promise<Plan | undefined> {
  try {
    plan.value = await study.call(
      'plan',
      typed.peek(),
      isRunning.peek() ? undefined : resultText.peek(),
    );
    planFault.value = undefined;
  } catch (error) {
    plan.value = undefined;
    planFault.value = causeOf(error);
  }
  return plan.peek();
}

export const refreshPlan = coalesce(makePlan);

export const refreshPresentation = coalesce(async () => {
  const text = resultText.peek();
  try {
    presentation.value =
      text === undefined ? undefined : await study.call('present', text, typed.peek().y);
  } catch (error) {
    // A bad setting has been named already.
    if (planFault.peek() === undefined) fault.value = causeOf(error);
  }
});

function replaceResult(text: string | undefined): void {
  batch(() => {
    earlierText.value = resultText.value ?? earlierText.value;
    resultText.value = text;
    share.value = undefined;
  });
}

export async function start(): Promise<void> {
  const made = await makePlan();
  if (made === undefined || isRunning.value) return;
  replaceResult(undefined);
  await run(made);
}

export async function goOn(): Promise<void> {
  const made = await makePlan();
  const grown = made?.resumption?.settings;
  if (made === undefined || grown === undefined || isRunning.value) return;
  // The form and the command then say all that the result will hold.
  const { threads, y } = typed.value;
  if (!made.resumption?.isSame)
    settings.simulate.value = { ...grown, ...(threads && { threads }), ...(y && { y }) };
  await run(made);
}

async function run({ scenario, threads = USUAL_WORKERS }: Plan): Promise<void> {
  const pool = Array.from({ length: threads }, () => new Background('sweep'));
  let isOver = false;
  fault.value = undefined;
  isRunning.value = true;
  try {
    resultText.value = await leader.call(
      'lead',
      { scenario, resumeText: resultText.value, workers: threads },
      // A batch or a checkpoint may still be on its way when the run ends.
      (worker, batch, shard) =>
        isOver ? new Promise(() => {}) : pool[worker].call('runBatch', batch, shard),
      (text, fraction) => {
        if (isOver) return;
        resultText.value = text;
        share.value = fraction;
      },
    );
  } catch (error) {
    fault.value = causeOf(error);
  }
  isOver = true;
  for (const worker of [leader, ...pool]) worker.end();
  isRunning.value = false;
}

export function stop(): void {
  void leader.call('stop');
}

export async function load(files: File[]): Promise<void> {
  try {
    if (isRunning.value) throw new Error('stop the run before loading a file');
    const loaded = await study.call('load', files);
    batch(() => {
      settings.simulate.value = loaded.typed;
      if (loaded.resultText !== undefined) replaceResult(loaded.resultText);
      fileNotes.value = loaded.notes;
      fault.value = undefined;
    });
  } catch (error) {
    fault.value = causeOf(error);
  }
}

/** Swaps the result with the one before it, and takes its settings too. */
export function bringBackEarlier(): Promise<void> {
  return load([new File([earlierText.value ?? ''], RESULT_NAME)]);
}

export async function saveCsv(): Promise<void> {
  saveFile('result.csv', [await study.call('toCsv', resultText.value ?? '')]);
}
