import { type Complex, type ComplexBuffer, createComplexBuffer, meanPower } from '@selora/dsp';
import { plus } from '../algebra.js';
import { median } from '../median.js';
import { powerOf } from '../track/measurement.js';
import { ABSENT, fitWindows } from './fit.js';
import { type Fit, type Observation, Replica } from './replica.js';
import { Response } from './response.js';
import type { Tape, TapeClock } from './tape.js';
import type { Trace } from './trace.js';
import { layOut, type Window } from './windows.js';

/** A preamble that began under another frame may be this many chirps longer than was counted. */
const UNSEEN_CHIRPS = 10;

/** The up-chirps that every lock has seen, with the sync word and the down-chirps. */
const SURE_CHIRPS = 10;

/** No more of a preamble than this is rebuilt. */
const MAX_PREAMBLE = 4096;

/** One response is fitted to about this many windows, and to no more samples than the second. */
const [STRETCH_WINDOWS, STRETCH_SAMPLES] = [20, 2 ** 18];

/** Whether a response is needed is tried on this many windows at the end, and at least that many chips. */
const [TRIAL_WINDOWS, TRIAL_CHIPS] = [2, 768];

/** A response is fitted if it leaves less than this part of what gains and shapes alone leave. */
const WORTHWHILE = 0.9;

/**
 * A frame as it lies on the tape, as far as it is still on it. Only its symbols and its track are
 * given: gains, phases and echoes are fitted to the tape itself.
 */
export class Imprint {
  readonly #replica: Replica;
  readonly #windows: readonly Window[];
  readonly #observations: readonly Observation[];

  constructor(
    private readonly tape: Tape,
    clock: TapeClock,
    private readonly trace: Trace,
  ) {
    const chips = 2 ** trace.waveform.sf;
    const preambleLength = Math.min(MAX_PREAMBLE, trace.waveform.preambleLength + UNSEEN_CHIRPS);
    const all = layOut(trace, preambleLength, clock).filter((window) => this.#isOnTape(window));
    this.#replica = new Replica(tape, trace, all);
    const observations = all.map((window) => this.#replica.observe(window));
    const sureChips = (preambleLength + 4 - SURE_CHIRPS) * chips;
    let first = all.filter(({ startChips }) => startChips < sureChips).length;
    const powers = observations.map(({ gain }) => powerOf(gain));
    const bar = ABSENT ** 2 * median(powers.slice(first, first + SURE_CHIRPS));
    while (powers[first - 1] > bar) first--;
    this.#windows = all.slice(first);
    this.#observations = observations.slice(first);
  }

  /** Takes a sound frame off the tape. */
  cancel(): void {
    const windows = this.#windows;
    if (windows.length === 0) return;
    const fits = fitWindows(windows, this.#observations, false);
    const gains = fits.map(({ gain }) => gain);
    const response = new Response(windows[0].samplesPerChip, this.trace.bandwidthHz);
    const trialLength = Math.max(TRIAL_WINDOWS, TRIAL_CHIPS / 2 ** this.trace.waveform.sf);
    const trial = Math.max(0, windows.length - trialLength);
    const leftByResponse = response.subtract(
      ...this.#stretch(trial, windows.length, gains, response),
    );
    this.#add(fits, -1);
    if (!(leftByResponse < WORTHWHILE * meanPower(this.#read(trial, windows.length)))) return;
    this.#add(fits, 1);
    this.#subtractResponse(response, gains);
    // What changes from chirp to chirp is still there.
    const remains = windows.map((window, i) => {
      const observation = this.#replica.observe(window);
      return { ...observation, gain: plus(observation.gain, gains[i]) };
    });
    const refits = fitWindows(windows, remains, false);
    this.#add(
      refits.map((fit, i) => ({ ...fit, gain: plus(fit.gain, gains[i], -1) })),
      -1,
    );
  }

  /**
   * Takes off a frame some of whose symbols may be another's, which are left where they are.
   * Returns what puts it back.
   */
  cancelOnTrial(): () => void {
    const fits = fitWindows(this.#windows, this.#observations, true);
    this.#add(fits, -1);
    return () => this.#add(fits, 1);
  }

  #isOnTape({ startSample, endSample }: Window): boolean {
    return this.tape.holds(startSample, endSample);
  }

  #add(fits: readonly Fit[], sign: 1 | -1): void {
    for (const [i, window] of this.#windows.entries()) {
      if (this.#isOnTape(window)) this.#replica.add(window, fits[i], sign);
    }
  }

  #subtractResponse(response: Response, gains: readonly Complex[]): void {
    const windows = this.#windows;
    const samples = windows[windows.length - 1].endSample - windows[0].startSample;
    const count = Math.ceil(Math.max(windows.length / STRETCH_WINDOWS, samples / STRETCH_SAMPLES));
    for (let i = 0; i < count; i++) {
      const [first, end] = [i, i + 1].map((edge) => Math.round((edge * windows.length) / count));
      const [heard, ideal] = this.#stretch(first, end, gains, response);
      response.subtract(heard, ideal);
      this.tape.write(heard, Math.ceil(windows[first].startSample), heard.re.length);
    }
  }

  #read(first: number, end: number): ComplexBuffer {
    const start = Math.ceil(this.#windows[first].startSample);
    const heard = createComplexBuffer(Math.ceil(this.#windows[end - 1].endSample) - start);
    this.tape.readInto(heard, start, heard.re.length);
    return heard;
  }

  /** The tape under some windows, and their chirps at these gains with a margin of their neighbours'. */
  #stretch(
    first: number,
    end: number,
    gains: readonly Complex[],
    { margin }: Response,
  ): [heard: ComplexBuffer, ideal: ComplexBuffer] {
    const windows = this.#windows;
    const heard = this.#read(first, end);
    const ideal = createComplexBuffer(heard.re.length + 2 * margin);
    const start = Math.ceil(windows[first].startSample) - margin;
    for (let i = Math.max(0, first - 2); i < Math.min(windows.length, end + 2); i++) {
      this.#replica.renderInto(ideal, start, windows[i], gains[i]);
    }
    return [heard, ideal];
  }
}
