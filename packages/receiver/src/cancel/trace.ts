import { HEADER_SYMBOLS, type WaveformSettings } from '@selora/modem';
import { DATA_START } from '../acquire/fit-track.js';
import type { Lock } from '../acquire/synchronise.js';
import type { Place } from '../channel/report.js';
import type { WaveformListener } from '../demodulate/read-frame.js';
import type { Task } from '../task.js';
import type { Track } from '../track/track.js';
import { Probe } from './probe.js';

/** All that is needed to rebuild a frame. Times are in its symbols, from `originSeconds`. */
export interface Trace {
  /** The data symbols as heard and corrected, so with the transmitter's own padding. */
  readonly symbols: Uint16Array;
  readonly waveform: WaveformSettings;
  readonly bandwidthHz: number;
  readonly invertIq: boolean;
  readonly originSeconds: number;
  /** Where the first down-chirp starts. */
  readonly downTime: number;
  /** The carrier and clock at some moments of the frame, in order. */
  readonly tracks: readonly Track[];
  /** Whether there were signs of another frame beneath this one. A burst is probed later. */
  mayHideAnother: boolean;
}

/** Tracks are noted no closer than this many symbols, or their noise would pass for drift. */
const TRACK_SPACING = 6;

/** Notes, while a frame is read, what will be needed to take it off the samples. */
export class Tracer {
  readonly #tracks: Track[];
  readonly #probe: Probe;
  /** Only the opening, until the symbols have been decoded. */
  #heard: Pick<Trace, 'symbols' | 'waveform'>;

  constructor(
    private readonly lock: Lock,
    private readonly place: Place,
  ) {
    this.#tracks = [lock.tracker.track];
    this.#probe = new Probe(lock);
    const { preambleLength, syncShifts } = lock;
    const grid = { sf: lock.lane.tools.sf, overlap: 1, phaseLaw: 'paper' } as const;
    const waveform = { preambleLength, syncShifts, implicitHeader: true, ...grid };
    this.#heard = { symbols: new Uint16Array(0), waveform };
  }

  readonly onWaveform: WaveformListener = (symbols, waveform) => {
    this.#heard = { symbols, waveform };
  };

  /** Runs the task that reads the frame, and takes notes each time that it has done all it can. */
  *follow<Result>(task: Task<Result>): Task<Result> {
    for (;;) {
      const step = task.next();
      this.#noteTrack();
      if (step.done) return step.value;
      this.#probe.advance(this.lock.tracker.track);
      yield () => {
        if (step.value()) return true;
        this.#noteTrack();
        this.#probe.advance(this.lock.tracker.track);
        return false;
      };
    }
  }

  trace(): Trace {
    const { lane, downTime, tracker } = this.lock;
    const { bandwidthHz, sampleRateHz } = lane.band.settings;
    const isOverlapped = this.#heard.waveform.overlap > 1;
    const headerEnd = downTime + DATA_START + HEADER_SYMBOLS - 0.5;
    this.#probe.finish(tracker.track);
    return {
      symbols: this.#heard.symbols,
      waveform: this.#heard.waveform,
      bandwidthHz,
      invertIq: lane.invertIq,
      originSeconds: this.place.startSample / sampleRateHz,
      downTime,
      tracks: this.#tracks,
      mayHideAnother: this.#probe.hasSigns(isOverlapped ? headerEnd : Number.POSITIVE_INFINITY),
    };
  }

  #noteTrack(): void {
    const { track } = this.lock.tracker;
    const latest = this.#tracks[this.#tracks.length - 1];
    if (track.time >= latest.time + TRACK_SPACING) this.#tracks.push(track);
  }
}
