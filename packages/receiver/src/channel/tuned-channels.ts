import type { ComplexBuffer } from '@selora/dsp';
import { Intake } from '../front-end/intake.js';
import { planTunedChannel } from '../front-end/plan.js';
import { Tuner } from '../front-end/tuner.js';
import type { ReceiverOptions, SearchedSettings } from '../options.js';
import { ChannelReceiver } from './channel-receiver.js';
import type { Channels } from './channels.js';
import type { ChannelReport } from './report.js';
import { Workshop } from './workshop.js';

/** A few channels, each with a tuner of its own. */
export class TunedChannels implements Channels {
  readonly intake: Intake;
  readonly missedPreambles = 0;
  readonly #channels: readonly { offsetHz: number; tuner: Tuner; receiver: ChannelReceiver }[];

  constructor(options: ReceiverOptions, searched: SearchedSettings) {
    const plan = planTunedChannel(options.sampleRateHz, searched);
    const blockLength = plan.blockLength << plan.firstStage;
    const channelWords = Tuner.words(plan) + ChannelReceiver.words(plan);
    const words = Intake.words(blockLength) + searched.offsetHz.length * channelWords;
    const workshop = new Workshop(options, searched.sf, words);
    this.intake = new Intake(workshop.arena, blockLength, plan.pieceLength << plan.firstStage);
    this.#channels = searched.offsetHz.map((offsetHz) => ({
      offsetHz,
      tuner: new Tuner(workshop.arena, plan, offsetHz, this.intake.ring),
      receiver: new ChannelReceiver(workshop, plan),
    }));
    this.reset();
  }

  *push(samples: ComplexBuffer): Iterable<ChannelReport[]> {
    for (const _ of this.intake.blocksOf(samples)) yield this.#hear();
  }

  *flush(): Iterable<ChannelReport[]> {
    for (const { receiver } of this.#channels) receiver.end(this.intake.samples);
    // Zeros push the last samples through the filters.
    do {
      this.intake.finishBlock();
      yield this.#hear();
    } while (this.#channels.some(({ receiver }) => !receiver.drained));
  }

  reset(): void {
    this.intake.reset();
    for (const { offsetHz, tuner, receiver } of this.#channels) {
      tuner.reset();
      receiver.start({ offsetHz, startSample: 0 });
    }
  }

  /** Gives every channel the intake's latest block. */
  #hear(): ChannelReport[] {
    const reports: ChannelReport[] = [];
    for (const { tuner, receiver } of this.#channels) {
      receiver.push(tuner.tune());
      reports.push(receiver.report());
    }
    return reports;
  }
}
