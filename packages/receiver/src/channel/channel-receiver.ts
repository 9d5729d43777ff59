import type { ComplexBuffer } from '@selora/dsp';
import { Untangler } from '../cancel/untangler.js';
import type { Rejection } from '../demodulate/body.js';
import { drain } from '../drain.js';
import type { ChannelPlan } from '../front-end/plan.js';
import { Listener, type Reading } from './listener.js';
import type { ChannelReport, Hearing, Place } from './report.js';
import type { Workshop } from './workshop.js';

/**
 * The whole receiver of one channel: blocks of samples in, reports out. One listener hears the
 * stream as it comes, and where frames collide an untangler listens again without those that are
 * known. It knows of no other channel, and `start` leaves nothing of the stream before, so it does
 * not matter which one of a pool, or which thread, takes a channel.
 */
export class ChannelReceiver {
  /** The second listener's half is not touched until frames collide. */
  static words(plan: ChannelPlan): number {
    return 2 * Listener.words(plan);
  }

  readonly #listener: Listener;
  readonly #untangler: Untangler | undefined;
  readonly #readings: Reading[] = [];

  /** @param tapeSamples The most samples that are kept to listen to again, at 8 bytes each. */
  constructor(workshop: Workshop, plan: ChannelPlan, tapeSamples?: number) {
    this.#listener = new Listener(workshop, plan);
    const { cancel = true } = workshop.options;
    this.#untangler = cancel ? new Untangler(workshop, plan, tapeSamples) : undefined;
  }

  /** Whether the stream has ended, and all of it has come through the filters. */
  get drained(): boolean {
    return this.#listener.drained && this.idle;
  }

  /** Whether nothing is being followed or read, so that stopping now would lose nothing. */
  get idle(): boolean {
    return this.#listener.idle && (this.#untangler?.idle ?? true);
  }

  /** Begins a stream. */
  start(place: Place): void {
    this.#listener.start(place);
    this.#untangler?.start(place);
    this.#readings.length = 0;
  }

  /** Takes the channel's next block, centred and at its plan's first stage, and does all that it allows. */
  push(block: ComplexBuffer): void {
    const listener = this.#listener;
    listener.push(block);
    const readings = this.#untangler?.push(block, listener) ?? listener.takeReadings();
    for (const reading of readings) this.#readings.push(reading);
  }

  /** Says at which of the recording's samples it ends. Blocks must follow until {@link drained}. */
  end(endSample: number): void {
    this.#listener.end(endSample);
    this.#untangler?.end(endSample);
  }

  report(): ChannelReport {
    const heard: Hearing[] = [];
    const rejections: Rejection[] = [];
    for (const { claim, frame, rejection } of drain(this.#readings)) {
      if (frame) heard.push({ claim, frame });
      if (rejection) rejections.push(rejection);
    }
    let { open } = this.#listener;
    if (this.#untangler?.idle === false) open = [...open, ...this.#untangler.open];
    return { heard, open, rejections };
  }
}
