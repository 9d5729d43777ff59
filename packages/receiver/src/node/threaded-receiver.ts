import { availableParallelism } from 'node:os';
import { type ComplexBuffer, requireInteger, requireOptions } from '@selora/dsp';
import { planBand, sharesTransform } from '../band/plan.js';
import type { ReceivedFrame } from '../frame.js';
import type { ReceiverCounts, ReceiverOptions, SearchedSettings } from '../options.js';
import { Receiver } from '../receiver.js';
import { searchSettings } from '../search-settings.js';
import { BandThreads } from './band-threads.js';

export interface ThreadedReceiverOptions extends ReceiverOptions {
  /** By default one for each core, up to 4; above 5 MS/s, up to 3. */
  readonly threads?: number;
}

const OWN_OPTIONS = ['threads'] as const;

/** Each thread takes some 50 MB, so more are used only when asked for. A wide band has less to spare. */
const MAX_DEFAULT_THREADS = { narrow: 4, wide: 3, wideAboveHz: 5e6 };

const MAX_THREADS = 64;

function defaultThreads(sampleRateHz: number): number {
  const { narrow, wide, wideAboveHz } = MAX_DEFAULT_THREADS;
  return Math.min(availableParallelism(), sampleRateHz > wideAboveHz ? wide : narrow);
}

/**
 * A `Receiver` that spreads a scan, or four or more channels, over threads. It gives the same
 * frames in the same order, though a call may return before the frames of its last 0.15 s are ready.
 * Wait for each call before making the next, or changing its samples.
 */
export class ThreadedReceiver {
  readonly searched: SearchedSettings;
  /** How many threads share the work: 1 if there is too little to share. */
  readonly threads: number;
  readonly #receiver: Receiver | BandThreads;
  #busy = false;

  /** @throws RangeError, naming the legal range, if an option lies outside it. */
  constructor(options: ThreadedReceiverOptions) {
    const searched = searchSettings(options);
    requireOptions('ThreadedReceiver', options, OWN_OPTIONS);
    const { threads = defaultThreads(options.sampleRateHz) } = options;
    requireInteger('threads', threads, 1, MAX_THREADS);
    this.searched = searched;
    this.threads = sharesTransform(searched) ? threads : 1;
    this.#receiver =
      this.threads === 1
        ? new Receiver(options)
        : new BandThreads(options, planBand(options, searched), threads);
  }

  /** Of the present stream, or of the last if it has been flushed. */
  get counts(): ReceiverCounts {
    return this.#receiver.counts;
  }

  /** Takes the next samples, any number, and gives the frames that have become ready. */
  push(samples: ComplexBuffer): Promise<ReceivedFrame[]> {
    return this.#alone(() => this.#receiver.push(samples));
  }

  /** Ends the stream and gives the last frames. The next `push` starts a new stream. */
  flush(): Promise<ReceivedFrame[]> {
    return this.#alone(() => this.#receiver.flush());
  }

  /** Ends the threads, and frees their memory. Idle threads do not keep a process alive. */
  async close(): Promise<void> {
    if (this.#receiver instanceof BandThreads) await this.#receiver.close();
  }

  async #alone(call: () => ReceivedFrame[] | Promise<ReceivedFrame[]>): Promise<ReceivedFrame[]> {
    if (this.#busy) throw new Error('await each push or flush of a receiver before the next');
    this.#busy = true;
    try {
      return await call();
    } finally {
      this.#busy = false;
    }
  }
}
