import { type ComplexBuffer, createChirp, createComplexBuffer } from '@selora/dsp';
import { type Arena, ChirpCorrelator, ChirpSpectrum } from '@selora/dsp/internal';
import type { Band, Care } from './front-end/band.js';
import type { Task } from './task.js';
import { middleOfChirp, type Track, trackOfChirp } from './track/track.js';

/** Into how many parts a symbol is summed, to see the bins near 0. */
export const SEGMENTS = 8;

/** No track stretches a chip by more than this, however wrong it is. The band's buffers count on it. */
const MAX_STRETCH = 0.01;

/** The kernels and buffer for one SF. All tasks share them, so nothing in them survives a pause. */
export class SymbolTools {
  static words(sf: number): number {
    return ChirpSpectrum.words(sf) + ChirpCorrelator.words(sf);
  }

  readonly spectrum: ChirpSpectrum;
  readonly correlator: ChirpCorrelator;
  /** One symbol, at one sample a chip. */
  readonly samples: ComplexBuffer;
  readonly segments = createComplexBuffer(SEGMENTS);
  /** As long as {@link samples}, for any use. */
  readonly scratch: ComplexBuffer;
  readonly upChirp: ComplexBuffer;

  constructor(
    arena: Arena,
    readonly sf: number,
  ) {
    this.spectrum = new ChirpSpectrum(arena, sf);
    this.correlator = new ChirpCorrelator(arena, sf);
    this.samples = this.correlator.samples;
    this.scratch = createComplexBuffer(2 ** sf);
    this.upChirp = createChirp({ sf });
  }
}

/** Whether a chirp has come, is yet to come, or lies beyond the stream's end. */
export type Arrival = 'come' | 'awaited' | 'missed';

/** A chirp still counts as received when the stream ends this part of a symbol before it does. */
const MISSABLE_SYMBOLS = 0.2;

/**
 * One channel, bandwidth, SF and polarity. Time is counted in its symbols, from the first input
 * sample. An inverted lane conjugates the stream, and so sees ordinary frames.
 */
export class Lane {
  readonly chips: number;
  /** How many certain frames are being read in this lane. */
  frames = 0;
  /** The latest run of symbols in which a frame's reader has seen its own chirps and nothing else. */
  readonly clear = { from: 0, until: 0 };

  constructor(
    readonly band: Band,
    readonly tools: SymbolTools,
    readonly invertIq: boolean,
  ) {
    this.chips = 2 ** tools.sf;
  }

  arrivalOf(track: Track, start: number): Arrival {
    const { band, chips } = this;
    const end = middleOfChirp(track, start, chips) + 0.5;
    if (band.arrivedChips < end * chips + 1 && !band.drained) return 'awaited';
    return (end - MISSABLE_SYMBOLS) * chips <= band.endChips ? 'come' : 'missed';
  }

  /** Waits for the chirp at `start`, and tells whether it came before the stream ended. */
  *waitFor(track: Track, start: number): Task<boolean> {
    const arrival = this.arrivalOf(track, start);
    if (arrival !== 'awaited') return arrival === 'come';
    yield () => this.arrivalOf(track, start) !== 'awaited';
    return this.arrivalOf(track, start) === 'come';
  }

  /**
   * Fills `tools.samples` with the symbol at `start`, corrected by a track, and returns that track
   * at its middle.
   */
  read(track: Track, start: number, care: Care = 'exact'): Track {
    const { chips } = this;
    const used = trackOfChirp(track, start, chips);
    const stepChips = 1 + Math.max(-MAX_STRETCH, Math.min(MAX_STRETCH, used.slipChips / chips));
    this.band.readInto(this.tools.samples, {
      startChips: (used.time - stepChips / 2) * chips,
      stepChips,
      phaseTurns: used.phaseTurns - (used.frequencyBins * stepChips) / 2,
      turnsPerChip: used.frequencyBins / chips,
      conjugate: this.invertIq,
      care,
    });
    return used;
  }
}
