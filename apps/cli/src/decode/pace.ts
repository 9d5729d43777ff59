import type { ThreadedReceiver } from '@selora/receiver/node';
import { printNote } from '../shared/terminal.js';
import type { DecodeFlags } from './command.js';

/** The pace is judged over this long, which a pipe's buffer and a slow start do not sway. */
const SPAN_MS = 3000;

/** Under this part of real time, and never kept waiting, decoding is what holds a stream back. */
const MIN_PACE = 0.95;
const MAX_WAITING_PART = 0.1;

/**
 * Notices a stream that comes faster than it is decoded. Nothing is queued for it: the pipe fills,
 * and a radio behind it drops samples.
 */
export class Pace {
  readonly #sampleRateHz: number;
  #span: { startMs: number; busyMs: number; samples: number } | undefined;

  constructor(sampleRateHz: number) {
    this.#sampleRateHz = sampleRateHz;
  }

  /** Counts a chunk, and gives the part of real time that is being reached if that is too little. */
  count(samples: number, arrivedMs: number, doneMs: number): number | undefined {
    const span = this.#span ?? { startMs: arrivedMs, busyMs: 0, samples: 0 };
    span.busyMs += doneMs - arrivedMs;
    span.samples += samples;
    const elapsedMs = doneMs - span.startMs;
    this.#span = elapsedMs < SPAN_MS ? span : undefined;
    if (this.#span) return undefined;
    const pace = (1000 * span.samples) / this.#sampleRateHz / elapsedMs;
    return pace < MIN_PACE && span.busyMs > (1 - MAX_WAITING_PART) * elapsedMs ? pace : undefined;
  }
}

export function warnOfPace(
  pace: number,
  { searched, threads }: ThreadedReceiver,
  flags: DecodeFlags,
  cores: number,
): void {
  const isShared = searched.scan || threads > 1 || flags.threads === 1;
  const cures = [
    searched.bandwidthHz.length > 1 && 'fewer bandwidths, with --bandwidth',
    searched.sf.length > 1 && 'fewer spreading factors, with --sf',
    searched.invertIq.length > 1 && '--no-invert-iq, if downlinks do not matter',
    searched.scan && '--offset with the channels in use, in place of --scan',
    isShared && threads < cores && `--threads ${cores}`,
    'a lower sample rate, or recording to a file and decoding that',
  ];
  printNote(
    `warning: decoding runs at ${Math.floor(100 * pace)}% of real time, so a live radio is losing samples`,
  );
  for (const cure of cures) if (cure) printNote(`try ${cure}`);
}
