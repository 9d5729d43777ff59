import type { Burst, FadedBurst } from '@selora/detect';
import type { ComplexBuffer, Random } from '@selora/dsp';
import type { FrameOutcome } from '../engine/trial.js';
import type { Link } from './link.js';

/** One frame as it leaves the transmitter. The next frame may overwrite it. */
export interface Transmission<Data> {
  /** The channel may change these in place. One chirp has a power of 1. */
  readonly samples: ComplexBuffer;
  /** What the frame carries, for the score. */
  readonly data: Data;
  /** Symbols that both ends agreed on beforehand. */
  readonly known?: ArrayLike<number>;
}

/**
 * The frame at one sample a chip and in step, as from one antenna with one gain throughout. Where
 * the channel has echoes or moves, a linear equaliser has made it so.
 */
export interface Reception extends Required<Omit<Burst, 'symbolCount'>> {
  /** There, this is what each antenna heard and by which paths, for a detector that can do better. */
  readonly faded?: Omit<FadedBurst, 'known' | 'symbolCount'>;
}

/** What a detector is given, by what it is told. `knowledge.ts` makes each. */
export interface Told<Data> {
  /** A real receiver: the samples of each antenna. */
  readonly nothing: readonly ComplexBuffer[];
  /** The paper's detectors: the timing, the channel and the noise power. */
  readonly channel: Reception;
  /** A genie, which is a bound and must be named as one: what was sent, too. */
  readonly everything: Reception & { readonly sent: Data };
}

export type Knowledge = keyof Told<unknown>;

/** A way to decide what was sent. It is made once for a link, and leaves what it is given as it was. */
export type SchemeDetector<Data, Decided> = {
  [Kind in Knowledge]: {
    readonly told: Kind;
    create(link: Link): (given: Told<Data>[Kind]) => Decided;
  };
}[Knowledge];

/** What a scheme spends and carries, once its frame is under way. Eb/N0 follows from these. */
export interface Throughput {
  /** In chirps: the mean of |x|². An amplifier's back-off refers to it. */
  readonly meanPower: number;
  /** Before any code. This is also bits a second per hertz. */
  readonly bitsPerChip: number;
}

/** A waveform, the detectors that read it, and how their answers are scored. */
export interface Scheme<Data = unknown, Decided = unknown> {
  readonly detectors: Readonly<Record<string, SchemeDetector<Data, Decided>>>;
  defaultDetector(link: Link): string;
  /** Throws a RangeError, before the run, if the link or this detector on it makes no sense. */
  check?(link: Link, detector: string): void;
  throughput(link: Link): Throughput;
  /**
   * Makes the function that draws a frame from `random` and sends it. `samplesPerChip` is 1, unless
   * the channel needs more and the scheme `oversamples`, or the scheme names a rate of its own.
   */
  createTransmitter(link: Link, samplesPerChip: number): (random: Random) => Transmission<Data>;
  score(sent: Data, decided: Decided, link: Link): FrameOutcome;

  /** Whether K bears on it. If not, it has one curve, with K = 1, however many a scenario lists. */
  readonly takesOverlap?: boolean;
  /** How long a frame lasts; by default, `frameSymbols` whole chirps. */
  frameChips?(link: Link): number;
  /** Whether it can send at any rate. If not, its samples are interpolated where need be. */
  readonly oversamples?: boolean;
  /**
   * If the transmitter reshapes its chirps: the samples a chip that this takes, and the power of
   * the distortion that it leaves in the band. A detector that is told the channel is told that too.
   */
  shaping?(link: Link): { samplesPerChip: number; distortionPower: number } | undefined;
  /** The rate at which it both sends and receives, for detectors that are told nothing. */
  samplesPerChip?(link: Link): number;
  /** Whether the fade takes its random numbers before the frame does. Stored counts rest on this. */
  readonly fadesFirst?: boolean;
}
