import { type ComplexBuffer, requireComplexBuffer } from '@selora/dsp';
import { BandChannels } from './band/band-channels.js';
import { planBand, sharesTransform } from './band/plan.js';
import type { Channels } from './channel/channels.js';
import type { ChannelReport } from './channel/report.js';
import { TunedChannels } from './channel/tuned-channels.js';
import type { ReceivedFrame } from './frame.js';
import type { ReceiverCounts, ReceiverOptions, SearchedSettings } from './options.js';
import { Referee } from './referee/referee.js';
import { searchSettings } from './search-settings.js';

/**
 * Samples in, frames out: finds, synchronises, tracks and decodes standard LoRa and SE-LoRa. Its
 * memory does not grow with the stream, and its output does not depend on how the stream is cut.
 */
export class Receiver {
  readonly searched: SearchedSettings;
  readonly #channels: Channels;
  #referee: Referee;
  #ended = false;

  /** @throws RangeError, naming the legal range, if an option lies outside it. */
  constructor(options: ReceiverOptions) {
    const searched = searchSettings(options);
    this.searched = searched;
    this.#referee = new Referee(searched.scan === true);
    this.#channels = sharesTransform(searched)
      ? new BandChannels({ ...options }, planBand(options, searched))
      : new TunedChannels({ ...options }, searched);
  }

  /** Of the present stream, or of the last if it has been flushed. */
  get counts(): ReceiverCounts {
    const { intake, missedPreambles } = this.#channels;
    const { samples, invalidSamples } = intake;
    return { samples, invalidSamples, missedPreambles, ...this.#referee.counts };
  }

  /** Takes the next samples, any number, and returns the frames that they complete. */
  push(samples: ComplexBuffer): ReceivedFrame[] {
    requireComplexBuffer('samples', samples);
    if (this.#ended) {
      this.#ended = false;
      this.#referee = new Referee(this.searched.scan === true);
      this.#channels.reset();
    }
    return this.#judge(this.#channels.push(samples));
  }

  /** Ends the stream and returns the last frames. The next `push` starts a new stream. */
  flush(): ReceivedFrame[] {
    if (this.#ended) return [];
    this.#ended = true;
    return this.#judge(this.#channels.flush());
  }

  #judge(rounds: Iterable<readonly ChannelReport[]>): ReceivedFrame[] {
    const frames: ReceivedFrame[] = [];
    for (const reports of rounds) frames.push(...this.#referee.judge(reports));
    return frames;
  }
}
