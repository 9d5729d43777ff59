import type { FadedBurst } from '@selora/detect';
import { burstChips, type OverlapGrid, viewComplex } from '@selora/dsp';
import type { FrameChirp, RankedSymbol } from '@selora/modem';
import type { Lock } from '../acquire/synchronise.js';
import type { GridTools } from '../demodulate/detectors.js';
import type { PayloadSource } from '../demodulate/payload.js';
import type { Task } from '../task.js';
import { BurstReader, HEAD_SYMBOLS } from './burst-reader.js';
import { ChannelFit } from './channel-fit.js';
import { STEPS_PER_SYMBOL } from './gain-filter.js';

const HEAD_STEPS = HEAD_SYMBOLS * STEPS_PER_SYMBOL;

/** The lengths of a stretch, in symbol times. The longest must fit the front end's history. */
const STRETCH_SYMBOLS = [12, 8, 5, 3, 2, 1, 0.5];

/** An amplifier may give the burst another gain than the head, so the first stretch is short. */
const FIRST_STRETCH_SYMBOLS = 3;

/** A stretch ends before the gain foreseen for its last chirp has this variance, over its power. */
const MAX_GAIN_VARIANCE = 0.05;

/** Stretches up to this long mean that the channel moves. Each is then detected more than once. */
const MOVING_SYMBOLS = 2;
const MOVING_ROUNDS = 2;

/** Decisions this near the end of a stretch are spoilt by the chirps after it, and are dropped. */
const LOOK_AHEAD_SYMBOLS = 2;

/** On a moving channel, the decisions of so many symbol times before a stretch are made again. */
const LOOK_BACK_SYMBOLS = 1;

/** A channel that cannot be foreseen for this many symbol times may have been lost on the way. */
const RESTLESS_SYMBOLS = 6;

/** So may one that leaves this many times the head's noise unexplained. */
const LOST_NOISE_RATIO = 1.25;

/** Under this SNR of a symbol, most bursts are lost on a known channel too. */
const MIN_RETRY_SNR = 16;

/** The motion is chosen again after this many steps at first, and then after twice as many. */
const RECONSIDER_STEPS = 2 * STEPS_PER_SYMBOL;
const MAX_RECONSIDER_STEPS = 16 * STEPS_PER_SYMBOL;

/** How often the whole burst may be detected, and its channel fitted again. */
const MAX_FINAL_ROUNDS = 3;

/** The part of a chirp's power that the chip filter distorts, times √M. */
const DISTORTION = 0.2;

/**
 * The payload of an SE-LoRa frame. The detector needs the channel, and the channel is found from
 * the decisions, so the burst is taken in stretches, each as long as the channel can be foreseen. A
 * stretch is equalised and detected quickly, and its decisions carry the fit on. On a still channel
 * that is a few long stretches; on a fast one, half a symbol time at a go. The whole burst then goes
 * to the detector, for soft decisions.
 */
export class OverlappedSource implements PayloadSource {
  readonly #reader: BurstReader;
  readonly #channel: ChannelFit;
  readonly #headNoisePower: number;
  #symbols: number[] = [];
  /** How many steps of the burst have been fitted. */
  #done = 0;
  #reconsidered = 0;
  #hasMoved = false;
  #isRetry = false;

  /**
   * @param start Where the burst starts.
   * @param head The chirps before it, whose starts count from the burst's.
   */
  constructor(
    private readonly lock: Lock,
    private readonly grid: OverlapGrid,
    private readonly tools: GridTools,
    private readonly start: number,
    head: readonly FrameChirp[],
  ) {
    this.#reader = new BurstReader(lock, start, head);
    this.#channel = new ChannelFit(this.#reader.waveforms, lock.echoes.delaysChips, HEAD_STEPS);
    this.#headNoisePower = this.#channel.noisePowerSince(0);
  }

  *read(wanted: number): Task<readonly RankedSymbol[]> {
    const { lane, tracker } = this.lock;
    const { grid } = this;
    this.#reader.waveforms.grow((HEAD_SYMBOLS + 1) * grid.chips + burstChips(grid, wanted));
    // The end of an earlier, shorter reading was fitted without the chirps after it.
    this.#done = Math.max(0, this.#done - (LOOK_AHEAD_SYMBOLS + 1) * STEPS_PER_SYMBOL);
    let count = wanted;
    while (this.#done < this.#stepsOf(count)) {
      const symbols = this.#stretchSymbols();
      const until = Math.min(this.#done + symbols * STEPS_PER_SYMBOL, this.#stepsOf(count));
      const end = Math.min(count, this.#slotsBefore(until) + LOOK_AHEAD_SYMBOLS * grid.overlap);
      const lastStart = this.start + ((end - 1) * grid.stepChips) / grid.chips;
      if (yield* lane.waitFor(tracker.track, lastStart)) {
        this.#advance(until, end, symbols <= MOVING_SYMBOLS);
      } else {
        count = end - 1;
      }
    }
    return count === 0 ? [] : this.#finish(count);
  }

  /** Starts again in the shortest stretches and with the better detector, unless noise was to blame. */
  tryHarder(): boolean {
    const channel = this.#channel;
    const { power } = channel;
    const isSuspect =
      this.#hasMoved ||
      channel.hasEchoes ||
      channel.varianceAfter(RESTLESS_SYMBOLS * STEPS_PER_SYMBOL) > MAX_GAIN_VARIANCE * power ||
      channel.noisePowerSince(HEAD_STEPS) > LOST_NOISE_RATIO * this.#expectedNoisePower;
    const symbolSnr = (this.grid.chips * power) / this.#headNoisePower;
    if (this.#isRetry || !isSuspect || symbolSnr < MIN_RETRY_SNR) return false;
    this.#isRetry = true;
    this.#symbols = [];
    this.#done = 0;
    // The motion is that which the whole frame showed, and is kept.
    this.#reconsidered = Number.POSITIVE_INFINITY;
    channel.reconsider(0);
    channel.fit(HEAD_STEPS - STEPS_PER_SYMBOL, HEAD_STEPS);
    return true;
  }

  get #expectedNoisePower(): number {
    const { overlap, chips } = this.grid;
    return this.#headNoisePower + (DISTORTION * overlap * this.#channel.power) / Math.sqrt(chips);
  }

  /** How many steps a burst of so many chirps covers. */
  #stepsOf(count: number): number {
    return Math.ceil(burstChips(this.grid, count) / this.#reader.waveforms.stepChips);
  }

  /** How many chirps start before a step of the burst. */
  #slotsBefore(step: number): number {
    const chips = (step - 0.5) * this.#reader.waveforms.stepChips;
    return Math.max(0, Math.ceil(chips / this.grid.stepChips));
  }

  #stretchSymbols(): number {
    if (this.#isRetry) return 1 / STEPS_PER_SYMBOL;
    const limit = MAX_GAIN_VARIANCE * this.#channel.power;
    const isForeseeable = (symbols: number): boolean =>
      (this.#done > 0 || symbols <= FIRST_STRETCH_SYMBOLS) &&
      this.#channel.varianceAfter((symbols + 1) * STEPS_PER_SYMBOL) < limit;
    return STRETCH_SYMBOLS.find(isForeseeable) ?? STRETCH_SYMBOLS[STRETCH_SYMBOLS.length - 1];
  }

  /** Detects the slots up to `end`, and fits the channel up to the step `until`. */
  #advance(until: number, end: number, isMoving: boolean): void {
    const { grid, tools } = this;
    const channel = this.#channel;
    const isHard = isMoving || channel.hasEchoes;
    const from = Math.max(0, this.#done - (isHard ? LOOK_BACK_SYMBOLS * STEPS_PER_SYMBOL : 0));
    const first = Math.min(end, this.#slotsBefore(from));
    const detector = this.#isRetry ? tools.careful : tools.quick;
    this.#hasMoved ||= isMoving;
    this.#reader.readUntil(HEAD_SYMBOLS * grid.chips + burstChips(grid, end));
    for (let round = 0; round < (isHard ? MOVING_ROUNDS : 1); round++) {
      const doubt = grid.overlap * channel.varianceAfter(STEPS_PER_SYMBOL);
      const burst = this.#burst(first, end, doubt);
      const equalised = tools.equaliser.equalise(burst, this.#symbols.slice(first, end));
      const hasChanged = this.#decide(first, detector.detect(equalised));
      if (round > 0 && !hasChanged) break;
      channel.fit(HEAD_STEPS + from - STEPS_PER_SYMBOL, HEAD_STEPS + until);
    }
    this.#done = until;
    const interval = Math.min(MAX_RECONSIDER_STEPS, Math.max(RECONSIDER_STEPS, this.#reconsidered));
    if (until >= this.#reconsidered + interval && until < this.#stepsOf(end) - 1) {
      this.#reconsidered = until;
      channel.reconsider();
      channel.fit(HEAD_STEPS + from, HEAD_STEPS + until);
    }
    this.#reader.steer(this.#reader.waveforms.startOf(HEAD_STEPS + until), channel.rotationBins);
  }

  /** The soft decisions on the whole burst, with the channel smoothed from both sides. */
  #finish(count: number): RankedSymbol[] {
    const channel = this.#channel;
    const isHard = this.#hasMoved || channel.hasEchoes;
    channel.reconsider(HEAD_STEPS / 2, 0);
    for (let round = 1; ; round++) {
      channel.fit(HEAD_STEPS, HEAD_STEPS + this.#stepsOf(count));
      const guess = this.#symbols.slice(0, count);
      const { symbols, alternatives } = this.tools.final.detectSoft(
        this.#burst(0, count, 0),
        guess,
      );
      if (!this.#decide(0, symbols) || !isHard || round === MAX_FINAL_ROUNDS) {
        return Array.from(alternatives, (rivals, slot) => ({
          symbol: symbols[slot],
          alternatives: rivals,
        }));
      }
    }
  }

  /** Takes decisions for the slots from `first` on, and tells whether any is new. */
  #decide(first: number, decided: ArrayLike<number>): boolean {
    const symbols = this.#symbols.slice(0, first);
    for (let i = 0; i < decided.length; i++) symbols.push(decided[i]);
    if (symbols.every((symbol, slot) => symbol === this.#symbols[slot])) return false;
    this.#symbols = symbols;
    const sent = viewComplex(this.#reader.waveforms.sent, HEAD_SYMBOLS * this.grid.chips);
    this.tools.superposer.superposeInto(symbols, sent);
    return true;
  }

  /** @param doubt The noise power that errors in the gains add. */
  #burst(first: number, end: number, doubt: number): FadedBurst {
    const { grid } = this;
    const channel = this.#channel;
    const { heard, stepChips } = this.#reader.waveforms;
    const measured = this.#done > 0 ? channel.noisePowerSince(HEAD_STEPS) : 0;
    const paths = channel.pathsOver(HEAD_STEPS, HEAD_STEPS + this.#stepsOf(end) + 1);
    return {
      antennas: [{ samples: viewComplex(heard, HEAD_SYMBOLS * grid.chips), paths }],
      gainStepChips: stepChips,
      known: this.#symbols.slice(0, first),
      symbolCount: end - first,
      noisePower: Math.max(measured, this.#expectedNoisePower) + doubt,
    };
  }
}
