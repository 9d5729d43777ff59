import { Arena } from '@selora/dsp/internal';
import { Detectors } from '../demodulate/detectors.js';
import { SymbolTools } from '../lane.js';
import type { ReceiverOptions } from '../options.js';

/** What the channels of one arena share. Nothing in it carries over from one use to the next. */
export class Workshop {
  readonly arena: Arena;
  /** Where tapes lie, if their memory must be known beforehand. Otherwise they take it as they go. */
  readonly tapeArena?: Arena;
  /** One for each SF. */
  readonly toolSets: readonly SymbolTools[];
  readonly detectors: Detectors;

  /** @param words What the arena must have room for, besides these tools. */
  constructor(
    readonly options: ReceiverOptions,
    sfs: readonly number[],
    words: number,
  ) {
    const toolWords = sfs.reduce((sum, sf) => sum + SymbolTools.words(sf), 0);
    this.arena = new Arena(words + toolWords, options);
    this.toolSets = sfs.map((sf) => new SymbolTools(this.arena, sf));
    this.detectors = new Detectors(options);
  }
}
