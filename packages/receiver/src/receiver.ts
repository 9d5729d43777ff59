import type { ComplexBuffer } from '@selora/dsp';
import { ChannelReceiver } from './channel/channel-receiver.js';
import { Workshop } from './channel/workshop.js';
import type { Rejection } from './demodulate/read-frame.js';
import type { ReceivedFrame } from './frame.js';
import { Intake } from './front-end/intake.js';
import { planTunedChannel } from './front-end/plan.js';
import { Tuner } from './front-end/tuner.js';
import type { ReceiverCounts, ReceiverOptions, SearchedSettings } from './options.js';
import { Referee } from './referee.js';
import { searchSettings } from './search-settings.js';

const NO_REJECTIONS = { badHeaders: 0, otherSyncWords: 0, laterVersions: 0 };

/**
 * Samples in, frames out: finds, synchronises, tracks and decodes standard LoRa and SE-LoRa. Its
 * memory does not grow with the stream, and its output does not depend on how the stream is cut.
 */
export class Receiver {
  readonly searched: SearchedSettings;
  readonly #intake: Intake;
  readonly #tuners: readonly Tuner[];
  readonly #channels: readonly ChannelReceiver[];
  #referee = new Referee();
  #rejections: Record<Rejection, number> = { ...NO_REJECTIONS };
  #ended = false;

  /** @throws RangeError, naming the legal range, if an option lies outside it. */
  constructor(options: ReceiverOptions) {
    const searched = searchSettings(options);
    const plan = planTunedChannel(options.sampleRateHz, searched);
    const blockLength = plan.blockLength << plan.firstStage;
    const channelWords = Tuner.words(plan) + ChannelReceiver.words(plan);
    const words = Intake.words(blockLength) + searched.offsetHz.length * channelWords;
    const workshop = new Workshop({ ...options }, searched.sf, words);
    this.searched = searched;
    this.#intake = new Intake(workshop.arena, blockLength);
    this.#tuners = searched.offsetHz.map((offsetHz) => new Tuner(workshop.arena, plan, offsetHz));
    this.#channels = searched.offsetHz.map(() => new ChannelReceiver(workshop, plan));
    this.#restart();
  }

  /** Of the present stream, or of the last if it has been flushed. */
  get counts(): ReceiverCounts {
    const { samples, invalidSamples } = this.#intake;
    return { samples, invalidSamples, ...this.#rejections };
  }

  /** Takes the next samples, any number, and returns the frames that they complete. */
  push(samples: ComplexBuffer): ReceivedFrame[] {
    if (samples.re.length !== samples.im.length) {
      const lengths = `${samples.re.length} and ${samples.im.length}`;
      throw new RangeError(`re and im must be of one length, got ${lengths}`);
    }
    if (this.#ended) this.#restart();
    const frames: ReceivedFrame[] = [];
    for (const block of this.#intake.blocksOf(samples)) frames.push(...this.#work(block));
    return frames;
  }

  /** Ends the stream and returns the last frames. The next `push` starts a new stream. */
  flush(): ReceivedFrame[] {
    if (this.#ended) return [];
    this.#ended = true;
    const frames: ReceivedFrame[] = [];
    for (const channel of this.#channels) channel.end(this.#intake.samples);
    // Zeros push the last samples through the filters.
    do frames.push(...this.#work(this.#intake.finishBlock()));
    while (this.#channels.some((channel) => !channel.drained));
    return frames;
  }

  #restart(): void {
    this.#ended = false;
    this.#rejections = { ...NO_REJECTIONS };
    this.#referee = new Referee();
    this.#intake.reset();
    for (const [i, offsetHz] of this.searched.offsetHz.entries()) {
      this.#tuners[i].reset();
      this.#channels[i].start({ offsetHz, startSample: 0 });
    }
  }

  #work(block: ComplexBuffer): ReceivedFrame[] {
    const reports = this.#channels.map((channel, i) => {
      channel.push(this.#tuners[i].tune(block));
      return channel.report();
    });
    for (const { heard, rejections } of reports) {
      for (const hearing of heard) this.#referee.add(hearing);
      for (const rejection of rejections) this.#rejections[rejection]++;
    }
    return this.#referee.release(reports.flatMap(({ open }) => open));
  }
}
