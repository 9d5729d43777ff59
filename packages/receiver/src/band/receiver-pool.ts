import { ChannelReceiver } from '../channel/channel-receiver.js';
import { Workshop } from '../channel/workshop.js';
import type { ChannelPlan } from '../front-end/plan.js';
import type { ReceiverOptions } from '../options.js';

/** Receivers share arenas of this many words, since each arena may reserve gigabytes of addresses. */
const WORKSHOP_WORDS = 2 ** 24;

/** Room for aligning one receiver's buffers. */
const PADDING_WORDS = 1024;

/** What each channel may keep for untangling collisions: 4 MB, or about a second at 250 kHz. */
const TAPE_SAMPLES = 2 ** 19;

/** Makes channel receivers as they are needed, and uses them again. */
export class ReceiverPool {
  readonly #options: ReceiverOptions;
  readonly #sfs: readonly number[];
  readonly #spare = new Map<ChannelPlan, ChannelReceiver[]>();
  #workshop: Workshop | undefined;
  #wordsLeft = 0;

  /** @param sfs Those of all the plans. */
  constructor(options: ReceiverOptions, sfs: readonly number[]) {
    this.#sfs = sfs;
    this.#options = options;
  }

  take(plan: ChannelPlan): ChannelReceiver {
    const spare = this.#spare.get(plan)?.pop();
    if (spare) return spare;
    const words = ChannelReceiver.words(plan) + PADDING_WORDS;
    if (!this.#workshop || words > this.#wordsLeft) {
      this.#wordsLeft = Math.max(words, WORKSHOP_WORDS);
      this.#workshop = new Workshop(this.#options, this.#sfs, this.#wordsLeft);
    }
    this.#wordsLeft -= words;
    const toolSets = this.#workshop.toolSets.filter(({ sf }) => plan.sf.includes(sf));
    return new ChannelReceiver({ ...this.#workshop, toolSets }, plan, TAPE_SAMPLES);
  }

  giveBack(plan: ChannelPlan, receiver: ChannelReceiver): void {
    this.#spare.set(plan, [...(this.#spare.get(plan) ?? []), receiver]);
  }
}
