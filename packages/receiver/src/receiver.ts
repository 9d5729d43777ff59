import type { ComplexBuffer } from '@selora/dsp';
import { Arena } from '@selora/dsp/internal';
import { followPreamble } from './acquire/follow-preamble.js';
import { Scanner, type Sighting } from './acquire/scanner.js';
import { type Lock, synchronise } from './acquire/synchronise.js';
import { Detectors } from './demodulate/detectors.js';
import { type Rejection, readFrame } from './demodulate/read-frame.js';
import type { ReceivedFrame } from './frame.js';
import { Band } from './front-end/band.js';
import { FrontEnd } from './front-end/front-end.js';
import { planFrontEnd } from './front-end/plan.js';
import { Lane, SymbolTools, type Task } from './lane.js';
import type { ReceiverCounts, ReceiverOptions, SearchedSettings } from './options.js';
import { Referee } from './referee.js';
import { searchSettings } from './search-settings.js';
import { NOMINAL_TRACK } from './track/track.js';

const NO_REJECTIONS = { badHeaders: 0, otherSyncWords: 0, laterVersions: 0 };

/**
 * Samples in, frames out: finds, synchronises, tracks and decodes standard LoRa and SE-LoRa. Its
 * memory does not grow with the stream, and its output does not depend on how the stream is cut.
 */
export class Receiver {
  readonly searched: SearchedSettings;
  readonly #options: ReceiverOptions;
  readonly #frontEnd: FrontEnd;
  readonly #scanners: readonly Scanner[];
  readonly #detectors: Detectors;
  #referee = new Referee();
  #tasks: Task<void>[] = [];
  #rejections: Record<Rejection, number> = { ...NO_REJECTIONS };
  #ended = false;

  /** @throws RangeError, naming the legal range, if an option lies outside it. */
  constructor(options: ReceiverOptions) {
    const searched = searchSettings(options);
    const { sampleRateHz } = options;
    const plan = planFrontEnd(sampleRateHz, searched);
    const maxChips = 2 ** Math.max(...searched.sf);
    const bandCount = searched.offsetHz.length * searched.bandwidthHz.length;
    const arena = new Arena(
      FrontEnd.words(plan, searched.offsetHz.length) +
        bandCount * (Band.words(maxChips) + Scanner.words(maxChips)) +
        searched.sf.reduce((sum, sf) => sum + SymbolTools.words(sf), 0),
      options,
    );
    const offsets = searched.offsetHz.map((offsetHz) => offsetHz / sampleRateHz);
    const toolSets = searched.sf.map((sf) => new SymbolTools(arena, sf));
    this.searched = searched;
    this.#options = { ...options };
    this.#detectors = new Detectors(this.#options);
    this.#frontEnd = new FrontEnd(arena, plan, offsets);
    this.#scanners = searched.offsetHz.flatMap((offsetHz, channel) =>
      searched.bandwidthHz.map((bandwidthHz) => {
        const settings = { sampleRateHz, bandwidthHz, offsetHz, maxChips };
        const band = new Band(arena, this.#frontEnd.channels[channel], settings);
        const lanes = toolSets.flatMap((tools) =>
          searched.invertIq.map((invertIq) => new Lane(band, tools, invertIq)),
        );
        return new Scanner(arena, band, lanes);
      }),
    );
  }

  /** Of the present stream, or of the last if it has been flushed. */
  get counts(): ReceiverCounts {
    const { samples, invalidSamples } = this.#frontEnd;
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
    this.#frontEnd.push(samples, () => frames.push(...this.#work()));
    return frames;
  }

  /** Ends the stream and returns the last frames. The next `push` starts a new stream. */
  flush(): ReceivedFrame[] {
    if (this.#ended) return [];
    this.#ended = true;
    const seconds = this.#frontEnd.samples / this.#options.sampleRateHz;
    const bands = this.#scanners.map(({ band }) => band);
    const frames: ReceivedFrame[] = [];
    for (const band of bands) band.endChips = seconds * band.settings.bandwidthHz;
    // Zeros push the last samples through the filters.
    do {
      this.#frontEnd.finishBlock();
      frames.push(...this.#work());
    } while (bands.some((band) => !band.drained));
    return frames;
  }

  #restart(): void {
    this.#ended = false;
    this.#rejections = { ...NO_REJECTIONS };
    this.#referee = new Referee();
    this.#frontEnd.reset();
    for (const scanner of this.#scanners) {
      scanner.reset();
      scanner.band.endChips = Number.POSITIVE_INFINITY;
    }
  }

  /** Does all that the latest block allows. */
  #work(): ReceivedFrame[] {
    this.#tasks = this.#tasks.filter((task) => !task.next().done);
    for (const scanner of this.#scanners) {
      scanner.scan((sighting) => {
        const task = this.#receive(sighting);
        if (!task.next().done) this.#tasks.push(task);
      });
    }
    return this.#referee.release();
  }

  /** The whole life of one sighting. Most that noise causes end after the first step. */
  *#receive(sighting: Sighting): Task<void> {
    const { lane } = sighting;
    const locks: Lock[] = [];
    for (const guess of yield* followPreamble(sighting)) {
      yield* lane.waitFor(NOMINAL_TRACK, guess.downTime + 1.25);
      const lock = synchronise(lane, guess);
      if (lock) locks.push(lock);
    }
    let rejection: Rejection | undefined;
    for (const lock of locks.sort((a, b) => b.merit - a.merit)) {
      this.#referee.open(lock);
      lane.frames += Number(lock.certain);
      const outcome = yield* readFrame(lock, this.#options, this.#detectors);
      lane.frames -= Number(lock.certain);
      this.#referee.close(lock, typeof outcome === 'string' ? undefined : outcome);
      if (typeof outcome !== 'string') return;
      if (lock.certain) rejection ??= outcome;
      // Only a header can tell that a rival lock was the right one.
      if (this.#options.implicitHeader) break;
    }
    if (rejection) this.#rejections[rejection]++;
  }
}
