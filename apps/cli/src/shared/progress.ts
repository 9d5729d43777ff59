import { safeText } from '@selora/commands';
import { terminalWidth } from './terminal.js';

const BAR_CELLS = 24;
const REDRAW_MS = 100;

/** Before this, start-up would dominate an estimate of the time left. */
const ESTIMATE_AFTER_MS = 1000;

/** A time as roughly as it is known: `40 s`, `12 min`, `3.5 h`, `2.1 days`. */
function roughly(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`;
  const hours = seconds / 3600;
  return hours < 48 ? `${hours.toFixed(1)} h` : `${(hours / 24).toFixed(1)} days`;
}

/** A one-line bar on standard error. It draws nothing unless that is a terminal. */
export class ProgressBar {
  #drawnAtMs = Number.NEGATIVE_INFINITY;
  /** A resumed run does not start from 0. */
  #first: { atMs: number; done: number } | undefined;

  /** `fraction` runs from 0 to 1. It is cheap to call often. */
  update(fraction: number, detail = ''): void {
    if (!process.stderr.isTTY || performance.now() - this.#drawnAtMs < REDRAW_MS) return;
    this.#drawnAtMs = performance.now();
    const done = Math.min(1, Math.max(0, fraction || 0));
    const bar = '#'.repeat(Math.floor(done * BAR_CELLS)).padEnd(BAR_CELLS, '-');
    const words = [this.#timeLeft(done), safeText(detail)].filter(Boolean).join(', ');
    const line = `[${bar}] ${String(Math.floor(done * 100)).padStart(3)}% ${words}`;
    process.stderr.write(`\r${line.slice(0, terminalWidth(process.stderr) - 1)}\x1b[K`);
  }

  /** Wipes the bar. Call it before printing results. */
  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }

  #timeLeft(done: number): string | undefined {
    if (this.#first === undefined || done < this.#first.done) {
      this.#first = { atMs: this.#drawnAtMs, done };
    }
    const spentMs = this.#drawnAtMs - this.#first.atMs;
    const gained = done - this.#first.done;
    if (spentMs < ESTIMATE_AFTER_MS || gained <= 0) return undefined;
    return `${roughly((spentMs * (1 - done)) / gained / 1000)} left`;
  }
}
