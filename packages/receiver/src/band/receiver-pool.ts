import { ChannelReceiver } from '../channel/channel-receiver.js';
import type { ReceiverOptions } from '../options.js';
import { type ChannelKind, largestWordsOf } from './channel-kinds.js';
import type { BandPlan } from './plan.js';
import { type Plot, Yard } from './yard.js';

/** Half of what one WebAssembly memory can hold. */
const MAX_YARD_WORDS = 2 ** 28;

/** A receiver, and where it lies. */
export interface Loan {
  readonly receiver: ChannelReceiver;
  readonly kind: ChannelKind;
  readonly yard: Yard;
  readonly plot: Plot;
}

/**
 * One crew's receivers. They lie in a yard of fixed size, where those that sleep wait for another
 * channel of their kind until their room is needed. Should the gaps be too small even then, a
 * receiver goes in an annex, where none is kept asleep, so that little of it is ever touched.
 */
export class ReceiverPool {
  readonly #options: ReceiverOptions;
  readonly #sfs: readonly number[];
  readonly #words: number;
  #yard: Yard | undefined;
  readonly #annexes: Yard[] = [];
  /** The longest asleep first. */
  readonly #asleep: Loan[] = [];

  constructor(plan: BandPlan, options: ReceiverOptions, crewCount: number) {
    // The roster lets a crew pass its share by one channel at most.
    const words = plan.channelWords / crewCount + largestWordsOf(plan.kinds);
    this.#options = options;
    this.#sfs = plan.sfs;
    this.#words = Math.min(MAX_YARD_WORDS, Math.ceil(words));
  }

  take(kind: ChannelKind): Loan {
    const index = this.#asleep.findLastIndex((loan) => loan.kind === kind);
    if (index >= 0) return this.#asleep.splice(index, 1)[0];
    const { yard, plot } = this.#findRoom(kind.words);
    const { plan, tapeSamples } = kind;
    const workshop = {
      options: Object.assign({}, this.#options, { cancel: tapeSamples > 0 }),
      arena: plot.arena,
      tapeArena: plot.arena,
      toolSets: yard.workshop.toolSets.filter(({ sf }) => plan.sf.includes(sf)),
      detectors: yard.workshop.detectors,
    };
    return { receiver: new ChannelReceiver(workshop, plan, tapeSamples), kind, yard, plot };
  }

  giveBack(loan: Loan): void {
    if (loan.yard === this.#yard) this.#asleep.push(loan);
    else loan.yard.takeBack(loan.plot);
  }

  #findRoom(words: number): { yard: Yard; plot: Plot } {
    this.#yard ??= new Yard(this.#options, this.#sfs, this.#words);
    const yard = this.#yard;
    for (;;) {
      const plot = yard.lend(words);
      if (plot) return { yard, plot };
      const oldest = this.#asleep.shift();
      if (!oldest) break;
      yard.takeBack(oldest.plot);
    }
    for (let i = 0; ; i++) {
      this.#annexes[i] ??= new Yard(this.#options, this.#sfs, this.#words);
      const plot = this.#annexes[i].lend(words);
      if (plot) return { yard: this.#annexes[i], plot };
    }
  }
}
