import type { Arena } from '@selora/dsp/internal';
import { Workshop } from '../channel/workshop.js';
import type { ReceiverOptions } from '../options.js';

/** A stretch of a yard, in words. */
export interface Plot {
  readonly start: number;
  readonly end: number;
  /** The memory of that stretch. */
  readonly arena: Arena;
}

/** A workshop whose memory is lent out in plots of any size, and lent again when they come back. */
export class Yard {
  readonly workshop: Workshop;
  readonly #ground: Int32Array;
  /** In order. */
  readonly #plots: Plot[] = [];

  constructor(options: ReceiverOptions, sfs: readonly number[], words: number) {
    this.workshop = new Workshop(options, sfs, words);
    this.#ground = this.workshop.arena.ints(words);
  }

  /** The first gap that is large enough, if any is. So no page is touched before it must be. */
  lend(words: number): Plot | undefined {
    const plots = this.#plots;
    for (let i = 0; i <= plots.length; i++) {
      const start = plots[i - 1]?.end ?? 0;
      const end = start + words;
      if (end > (plots[i]?.start ?? this.#ground.length)) continue;
      const arena = this.workshop.arena.within(this.#ground.subarray(start, end));
      plots.splice(i, 0, { start, end, arena });
      return plots[i];
    }
    return undefined;
  }

  takeBack(plot: Plot): void {
    this.#plots.splice(this.#plots.indexOf(plot), 1);
  }
}
