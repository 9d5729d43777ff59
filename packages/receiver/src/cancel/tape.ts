import { type ComplexBuffer, copyComplexInto, createComplexBuffer, viewComplex } from '@selora/dsp';
import type { Arena } from '@selora/dsp/internal';
import type { Place } from '../channel/report.js';
import type { ChannelPlan } from '../front-end/plan.js';

/** Blocks are kept in reels of about this many samples. */
const REEL_SAMPLES = 2 ** 13;

function reelLengthOf(blockLength: number): number {
  return blockLength * Math.ceil(REEL_SAMPLES / blockLength);
}

/** How a tape's samples stand to the recording's time. */
export class TapeClock {
  readonly sampleRateHz: number;
  /** When sample 0 of the tape was taken. */
  readonly #startSeconds: number;

  constructor({ sampleRateHz, firstStage, origin }: ChannelPlan, { startSample }: Place) {
    this.sampleRateHz = sampleRateHz / 2 ** firstStage;
    this.#startSeconds = startSample / sampleRateHz - origin / this.sampleRateHz;
  }

  sampleAt(seconds: number): number {
    return (seconds - this.#startSeconds) * this.sampleRateHz;
  }

  secondsAt(sample: number): number {
    return this.#startSeconds + sample / this.sampleRateHz;
  }
}

/** The latest samples of a stream, for as long as they are wanted. They may be changed in place. */
export class Tape {
  /** What it takes of an arena, if it is trimmed to `samples` after each block. */
  static words(blockLength: number, samples: number): number {
    const reelLength = reelLengthOf(blockLength);
    return 2 * reelLength * (Math.ceil((samples + blockLength) / reelLength) + 1);
  }

  /** How many samples have arrived. */
  end = 0;
  readonly #reelLength: number;
  readonly #spare: ComplexBuffer[] = [];
  readonly #reels: ComplexBuffer[] = [];
  #firstReel = 0;

  constructor(
    readonly blockLength: number,
    private readonly arena?: Arena,
  ) {
    this.#reelLength = reelLengthOf(blockLength);
  }

  /** The earliest sample that is kept, which begins a block. */
  get first(): number {
    return this.#firstReel * this.#reelLength;
  }

  holds(startSample: number, endSample: number): boolean {
    return startSample >= this.first && endSample <= this.end;
  }

  reset(): void {
    this.dropBefore(Number.POSITIVE_INFINITY);
    this.#spare.push(...this.#reels.splice(0));
    this.#firstReel = 0;
    this.end = 0;
  }

  append(block: ComplexBuffer): void {
    const offset = this.end % this.#reelLength;
    if (offset === 0) this.#reels.push(this.#spare.pop() ?? this.#newReel());
    copyComplexInto(block, this.#reels[this.#reels.length - 1], offset);
    this.end += this.blockLength;
  }

  dropBefore(sample: number): void {
    for (; this.first + this.#reelLength <= Math.min(sample, this.end); this.#firstReel++) {
      this.#spare.push(this.#reels.shift() as ComplexBuffer);
    }
  }

  /** The samples from `start` on that lie together in memory, and at most `length` of them. */
  viewAt(start: number, length: number): ComplexBuffer {
    const offset = start % this.#reelLength;
    const reel = this.#reels[Math.floor(start / this.#reelLength) - this.#firstReel];
    return viewComplex(reel, offset, offset + length);
  }

  /** Copies `length` samples, which must all be kept, to the start of `target`. */
  readInto(target: ComplexBuffer, start: number, length: number): void {
    for (let done = 0; done < length; ) {
      const part = this.viewAt(start + done, length - done);
      copyComplexInto(part, target, done);
      done += part.re.length;
    }
  }

  /** The inverse of {@link readInto}. */
  write(source: ComplexBuffer, start: number, length: number): void {
    for (let done = 0; done < length; ) {
      const part = this.viewAt(start + done, length - done);
      copyComplexInto(viewComplex(source, done, done + part.re.length), part);
      done += part.re.length;
    }
  }

  #newReel(): ComplexBuffer {
    return this.arena?.complex(this.#reelLength) ?? createComplexBuffer(this.#reelLength);
  }
}
