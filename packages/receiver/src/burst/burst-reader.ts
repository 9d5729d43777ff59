import { copyComplexInto } from '@selora/dsp';
import type { FrameChirp } from '@selora/modem';
import type { Lock } from '../acquire/synchronise.js';
import { movedTrack, type Track, trackAt } from '../track/track.js';
import { STEPS_PER_SYMBOL } from './gain-filter.js';
import { type CarrierChange, fitMeanCarrier } from './mean-carrier.js';
import { Waveforms } from './waveforms.js';

/** The known symbols before a burst that its channel is learnt from. They fit the front end's history. */
export const HEAD_SYMBOLS = 20;

/** The fit's own errors leave a delay this uncertain, in chips², at any SNR. */
const MIN_DELAY_VARIANCE = 4e-4;

/** Gains that turn more slowly than this, in bins, are followed as they are. */
const STEERING_DEAD_BINS = 0.05;

/** The carrier is steered toward faster ones over about so many symbols. */
const STEERING_SYMBOLS = 24;

/**
 * Reads a burst and the head before it into {@link Waveforms}, a symbol time at a go. The carrier is
 * held steady, so that whatever the channel does shows in its gains, and only the timing is tracked.
 */
export class BurstReader {
  readonly waveforms: Waveforms;
  /** For each window that has been read, the track that it was read with. */
  readonly #used: Track[] = [];
  /** How many of them had wholly arrived. */
  #whole = 0;
  /** How many of them have steered the timing. */
  #tracked = HEAD_SYMBOLS;

  /**
   * @param start Where the burst starts.
   * @param head The chirps before it, whose starts count from the burst's.
   */
  constructor(
    private readonly lock: Lock,
    private readonly start: number,
    head: readonly FrameChirp[],
  ) {
    const { lane, tracker, echoes } = lock;
    const headChips = HEAD_SYMBOLS * lane.chips;
    const waveforms = new Waveforms(lane.chips / STEPS_PER_SYMBOL);
    this.waveforms = waveforms;
    waveforms.grow(headChips);
    for (const chirp of head) {
      waveforms.addSent(headChips + chirp.startChips, chirp, lane.tools.upChirp);
    }
    this.readUntil(headChips);
    const strongest = echoes.delaysChips.reduce((a, b) =>
      echoes.shareAt(b) > echoes.shareAt(a) ? b : a,
    );
    const gains = Array.from({ length: HEAD_SYMBOLS * STEPS_PER_SYMBOL }, (_, step) =>
      waveforms.correlate(waveforms.heard, step, strongest),
    );
    this.#retune(HEAD_SYMBOLS / 2, fitMeanCarrier(gains, tracker.track.driftBins));
    this.#whole = 0;
    this.readUntil(headChips);
  }

  /** Reads on to a chip of the waveforms, which must have arrived. */
  readUntil(endChips: number): void {
    const { lane, tracker } = this.lock;
    for (let window = this.#whole; window * lane.chips < endChips; window++) {
      this.#used[window] = lane.read(tracker.track, this.start - HEAD_SYMBOLS + window);
      copyComplexInto(lane.tools.samples, this.waveforms.heard, window * lane.chips);
    }
    this.#whole = Math.max(this.#whole, Math.floor(endChips / lane.chips));
  }

  /**
   * Corrects the track for the windows yet to be read.
   * @param fittedChips How far the waveforms' residue holds.
   * @param rotationBins How fast the channel's gains turn.
   */
  steer(fittedChips: number, rotationBins: number): void {
    const { lane, tracker } = this.lock;
    const { chips } = lane;
    const first = this.#tracked;
    for (; (this.#tracked + 1) * chips <= fittedChips; this.#tracked++) {
      const from = this.#tracked * chips;
      const { delayChips, variance } = this.waveforms.measureDelay(from, from + chips);
      const reading = { value: delayChips, variance: variance + MIN_DELAY_VARIANCE };
      tracker.observeDelay(this.#used[this.#tracked], reading);
    }
    if (Math.abs(rotationBins) < STEERING_DEAD_BINS) return;
    const frequencyBins = (rotationBins * (this.#tracked - first)) / STEERING_SYMBOLS;
    this.#retune(this.#whole, { frequencyBins, driftBins: 0 });
  }

  /** Changes the carrier about the start of a window, with no step in its phase there. */
  #retune(window: number, change: CarrierChange): void {
    const { tracker } = this.lock;
    const track = trackAt(tracker.track, this.#used[window - 1].time + 0.5);
    tracker.holdCarrier(movedTrack(track, change));
  }
}
