import type { Burst } from '@selora/detect';
import {
  burstChips,
  type Complex,
  type ComplexBuffer,
  chirpPhaseTurns,
  copyComplexInto,
  createComplexBuffer,
  type OverlapGrid,
  viewComplex,
} from '@selora/dsp';
import type { RankedSymbol } from '@selora/modem';
import type { Lock } from '../acquire/synchronise.js';
import type { Task } from '../lane.js';
import { measureChirp } from '../track/measurement.js';
import { type Track, trackOfChirp } from '../track/track.js';
import type { GridTools } from './detectors.js';
import type { PayloadSource } from './payload.js';

/** The lengths of a stretch, in symbol times. The longest must fit the front end's history. */
const STRETCH_SYMBOLS = [12, 8, 5, 3, 2, 1];

/** A stretch ends before the phase foreseen is this uncertain, in radians². */
const MAX_PHASE_VARIANCE = 0.04;

/** Decisions this near the end of a stretch are spoilt by the chirps after it, and are dropped. */
const LOOK_AHEAD_SYMBOLS = 2;

/** The part of a chirp's power that the chip filter distorts, times √M. */
const DISTORTION = 0.2;

/**
 * The payload of an SE-LoRa frame. The detector needs timing, carrier and phase all corrected, so
 * the burst is taken in stretches, each as long as the phase can be foreseen. A stretch is read and
 * detected quickly, its decisions refine the track, and it is read again. The corrected burst then
 * goes to the detector whole, for soft decisions.
 */
export class OverlappedSource implements PayloadSource {
  #samples = createComplexBuffer(0);
  /** The decisions that have steered the tracker. */
  readonly #tracked: number[] = [];
  #amplitude: number;
  /** How many chirps the amplitude rests on. */
  #amplitudeWeight = 10;

  /** @param start Where the burst starts. */
  constructor(
    private readonly lock: Lock,
    private readonly grid: OverlapGrid,
    private readonly tools: GridTools,
    private readonly start: number,
    amplitude: number,
  ) {
    this.#amplitude = amplitude;
  }

  *read(wanted: number): Task<readonly RankedSymbol[]> {
    const { lane, tracker } = this.lock;
    const { grid } = this;
    const earlier = this.#samples;
    this.#samples = createComplexBuffer(burstChips(grid, wanted) + 2 * grid.chips);
    copyComplexInto(earlier, this.#samples);
    let count = wanted;
    while (this.#tracked.length < count) {
      const first = this.#tracked.length;
      const kept = first + this.#stretchSlots(first);
      const end = Math.min(count, kept + LOOK_AHEAD_SYMBOLS * grid.overlap);
      if (yield* lane.waitFor(tracker.track, this.#timeOf(end - 1))) {
        this.#refine(end === count ? end : kept, end);
      } else {
        count = end - 1;
      }
    }
    if (count === 0) return [];
    const { symbols, alternatives } = this.tools.final.detectSoft(this.#burst([], count));
    return alternatives.map((rivals, slot) => ({ symbol: symbols[slot], alternatives: rivals }));
  }

  #timeOf(slot: number): number {
    return this.start + (slot * this.grid.stepChips) / this.grid.chips;
  }

  #stretchSlots(first: number): number {
    const foreseeable = (symbols: number): boolean =>
      this.lock.tracker.phaseVarianceAt(this.#timeOf(first) + symbols) < MAX_PHASE_VARIANCE;
    return (STRETCH_SYMBOLS.find(foreseeable) ?? 1) * this.grid.overlap;
  }

  /** Detects the slots up to `end`, and tracks on those up to `kept`. */
  #refine(kept: number, end: number): void {
    const { tracker } = this.lock;
    const first = this.#tracked.length;
    const { track } = tracker;
    this.#readSlots(track, first, end);
    const decided = Array.from(this.tools.quick.detect(this.#burst(this.#tracked, end - first)));
    const symbols = [...this.#tracked, ...decided];
    const model = createComplexBuffer(burstChips(this.grid, end));
    this.tools.superposer.superposeInto(symbols, model);
    const amplitude = this.#amplitude;
    for (let slot = first; slot < kept; slot++) {
      const heard = this.#measure(track, slot, symbols[slot], model, amplitude);
      this.#amplitude += (heard - this.#amplitude) / ++this.#amplitudeWeight;
      this.#tracked.push(symbols[slot]);
    }
    this.#readSlots(tracker.track, first, kept);
  }

  #readSlots(track: Track, first: number, end: number): void {
    const { lane } = this.lock;
    const { chips, stepChips } = this.grid;
    for (let at = first * stepChips; at < burstChips(this.grid, end); at += chips) {
      lane.read(track, this.start + at / chips);
      copyComplexInto(lane.tools.samples, this.#samples, at);
    }
  }

  #burst(known: readonly number[], symbolCount: number): Burst {
    const { grid } = this;
    const distortion = (DISTORTION * grid.overlap * this.#amplitude ** 2) / Math.sqrt(grid.chips);
    return {
      samples: viewComplex(this.#samples, 0, burstChips(grid, known.length + symbolCount)),
      gain: { re: this.#amplitude, im: 0 },
      known,
      symbolCount,
      noisePower: this.lock.noisePower + distortion,
    };
  }

  /** Tracks on one chirp, with all the others cancelled, and returns its amplitude. */
  #measure(track: Track, slot: number, symbol: number, model: ComplexBuffer, gain: number): number {
    const { lane, tracker } = this.lock;
    const { chips, stepChips } = this.grid;
    const { samples, correlator } = lane.tools;
    const { re, im } = this.#samples;
    for (let n = 0, at = slot * stepChips; n < chips; n++, at++) {
      samples.re[n] = re[at] - gain * model.re[at];
      samples.im[n] = im[at] - gain * model.im[at];
    }
    const residue = correlator.correlate(symbol, false);
    const angle = 2 * Math.PI * chirpPhaseTurns(this.grid, slot, symbol);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const unturned = (sum: Complex, own = 0): Complex => ({
      re: sum.re * cos + sum.im * sin + own,
      im: sum.im * cos - sum.re * sin,
    });
    const sums = {
      plain: unturned(residue.plain, gain * chips),
      byTime: unturned(residue.byTime),
      byFrequency: unturned(residue.byFrequency),
      energy: residue.energy,
    };
    const chirp = { shiftFraction: symbol / chips, down: false };
    const used = trackOfChirp(track, this.#timeOf(slot), chips);
    tracker.observe(used, measureChirp(sums, residue.energy, chirp));
    return Math.max(gain / 2, sums.plain.re / chips);
  }
}
