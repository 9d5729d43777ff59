import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { causeOf, DECODE_FLAGS, readFlags, type TypedFlags } from '@selora/commands';
import { change, settings } from '../app/address.js';
import { Background } from '../workers/background.js';
import type { FoundFrame, RecordingSummary, Report } from './decode-service.js';
import { forgetPictures, openPictures } from './pictures.js';

/** These describe one recording, and would silently misread the next. */
export const RECORDING_SETTINGS = ['format', 'sample-rate', 'frequency', 'start-time'];

/** The setting that stands in the address for the made-up band, which is no flag. */
const EXAMPLE = 'example';

export const files = signal<readonly File[]>([]);
export const status = signal<'idle' | 'running' | 'done' | 'stopped' | 'failed'>('idle');
export const fault = signal<string>();
export const recording = signal<RecordingSummary>();
export const progress = signal<Report['progress']>();
export const notes = signal<readonly string[]>([]);
export const frames = signal<readonly FoundFrame[]>([]);
export const hasFrames = computed(() => frames.value.length > 0);
export const selected = signal<number>();
export const pcap = { parts: [] as Uint8Array[], note: undefined as string | undefined };

export const isExample = computed(() => EXAMPLE in settings.decode.value);

/** As JSON, so that it changes only when the flags do. */
const flagsJson = computed(() =>
  JSON.stringify({ ...settings.decode.value, [EXAMPLE]: undefined }),
);
export const typed = computed<TypedFlags>(() => JSON.parse(flagsJson.value));

let runs = 0;
const decoder = new Background('decode');
const exampleMaker = new Background('example');

function stemOf({ name }: File): string {
  return name.replace(/\.[^.]*$/, '').toLowerCase();
}

/** The halves of a pair may come one at a time, and so may samples and their text file. */
export function addFiles(added: readonly File[]): void {
  const earlier = isExample.value ? [] : files.value;
  const isSame = earlier.length > 0 && added.every((file) => stemOf(file) === stemOf(earlier[0]));
  const isPart = ({ name }: File): boolean => /\.(sigmf-meta|sigmf-data|txt)$/i.test(name);
  const isJoined =
    isSame &&
    added.every(isPart) &&
    earlier.length === 1 &&
    added.length === 1 &&
    added[0].name !== earlier[0].name;
  const stale = [
    ...(files.value.length > 0 && !isSame ? RECORDING_SETTINGS : []),
    ...(isExample.value ? [EXAMPLE, 'scan'] : []),
  ];
  batch(() => {
    change('decode', Object.fromEntries(stale.map((name) => [name, undefined])));
    files.value = isJoined ? [...earlier, ...added] : added;
  });
}

export function showExample(): void {
  settings.decode.value = { [EXAMPLE]: '', scan: '' };
}

export function stop(): void {
  void decoder.call('stop');
}

export async function decode(): Promise<void> {
  const [given, flags] = [files.value, typed.value];
  const run = clear();
  const take = (report: Report): void =>
    batch(() => {
      // A report may still be on its way from a worker that was ended.
      if (run !== runs) return;
      if (report.recording) {
        recording.value = report.recording;
        openPictures(given, flags, report.recording);
      }
      if (report.progress) progress.value = report.progress;
      if (report.notes.length > 0) notes.value = [...new Set([...notes.value, ...report.notes])];
      if (report.frames.length > 0) frames.value = frames.value.concat(report.frames);
      pcap.parts.push(...report.pcap);
      pcap.note = report.pcapNote ?? pcap.note;
    });
  try {
    status.value = (await decoder.call('decode', [...given], flags, take)) ? 'done' : 'stopped';
  } catch (error) {
    fault.value = causeOf(error);
    status.value = 'failed';
  }
  decoder.end();
}

/** Makes way for another run, and gives its number. */
function clear(): number {
  decoder.end();
  batch(() => {
    status.value = 'running';
    fault.value = undefined;
    progress.value = undefined;
    selected.value = undefined;
    notes.value = [];
    frames.value = [];
  });
  Object.assign(pcap, { parts: [], note: undefined });
  return ++runs;
}

async function makeExample(): Promise<void> {
  files.value = [];
  clear();
  try {
    files.value = [await exampleMaker.call('makeBusyBand')];
  } catch (error) {
    fault.value = causeOf(error);
    status.value = 'failed';
  }
  exampleMaker.end();
}

/** A bad setting is named at once, and not only when a file comes. */
function findFault(flags: TypedFlags): string | undefined {
  try {
    readFlags(flags, Object.values(DECODE_FLAGS), () => {});
    return undefined;
  } catch (error) {
    return causeOf(error);
  }
}

// Other files need other pictures. Other flags may not, so those stay until the recording is open.
files.subscribe(() => {
  recording.value = undefined;
  forgetPictures();
});

effect(() => {
  const [hasFiles, flags] = [files.value.length > 0, typed.value];
  if (hasFiles) void untracked(decode);
  else if (!isExample.value) {
    status.value = 'idle';
    fault.value = findFault(flags);
  }
});

effect(() => {
  if (isExample.value) void untracked(makeExample);
  return () => exampleMaker.end();
});
