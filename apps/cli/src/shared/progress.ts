import { safeText } from './terminal.js';

const BAR_CELLS = 24;
const REDRAW_MS = 100;

/** A one-line bar on standard error. It draws nothing unless that is a terminal. */
export class ProgressBar {
  #drawnAtMs = Number.NEGATIVE_INFINITY;

  /** `fraction` runs from 0 to 1. It is cheap to call often. */
  update(fraction: number, detail = ''): void {
    if (!process.stderr.isTTY || performance.now() - this.#drawnAtMs < REDRAW_MS) return;
    this.#drawnAtMs = performance.now();
    const done = Math.min(1, Math.max(0, fraction || 0));
    const bar = '#'.repeat(Math.floor(done * BAR_CELLS)).padEnd(BAR_CELLS, '-');
    const line = `[${bar}] ${String(Math.floor(done * 100)).padStart(3)}% ${safeText(detail)}`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  /** Wipes the bar. Call it before printing results. */
  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
