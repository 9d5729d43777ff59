import type { ComplexBuffer } from '@selora/dsp';
import { type Arena, Interpolator, Mixer } from '@selora/dsp/internal';
import { ChipRing } from './chip-ring.js';
import type { Decimator } from './decimator.js';
import { MAX_SAMPLES_PER_CHIP, stageOf } from './plan.js';
import { RING_MARGIN, type SampleRing } from './sample-ring.js';

/**
 * The filters that turn samples into chips. Up to `maxLateTurns` of carrier a chip, a filter passes
 * enough of a chirp for the carrier to be taken off after it, where there are fewer samples to mix.
 */
const FILTERS = {
  /**
   * Its gain is 1/√2 at the band's edges. Its aliases then leave the noise white, and bring back
   * most of what a chirp spills past the edges where it folds.
   */
  exact: { cutoff: 0.522, halfWidthChips: 8, beta: 4, maxLateTurns: 0 },
  /** Good enough for finding peaks. The search reads every chip of the stream with it. */
  rough: { cutoff: 0.55, halfWidthChips: 4, beta: 4, maxLateTurns: 1 / 128 },
  /** For chirps that stand far above the noise. */
  quick: { cutoff: 0.58, halfWidthChips: 2, beta: 2, maxLateTurns: 1 / 16 },
};

export type Care = keyof typeof FILTERS;

/** Which samples to read as chips, and the carrier to take off them. */
export interface ChipRequest {
  readonly startChips: number;
  /** The length of the transmitter's chip, in the receiver's. */
  readonly stepChips: number;
  /** The carrier's phase at the start. */
  readonly phaseTurns: number;
  readonly turnsPerChip: number;
  readonly conjugate: boolean;
  readonly care: Care;
}

export interface BandSettings {
  /** Of the recording. */
  readonly sampleRateHz: number;
  readonly bandwidthHz: number;
  /** From the channel's centre. */
  readonly offsetHz: number;
  /** The longest read. */
  readonly maxChips: number;
  /** How many of the scanner's chips are kept. */
  readonly scannedChips: number;
}

/** One bandwidth on one channel. Time is counted in its chips, from the channel's first sample. */
export class Band {
  static words(maxChips: number, scannedChips: number): number {
    return 2 * (mixedLength(maxChips) + scannedChips) + 8192;
  }

  /** Where the stream ended, once it has. */
  endChips = Number.POSITIVE_INFINITY;
  readonly scanned: ChipRing;
  readonly #ring: SampleRing;
  readonly #origin: number;
  readonly #samplesPerChip: number;
  readonly #mixer: Mixer;
  readonly #mixed: ComplexBuffer;
  readonly #filters: Readonly<Record<Care, Interpolator>>;

  constructor(
    arena: Arena,
    decimator: Decimator,
    readonly settings: BandSettings,
  ) {
    const stage = stageOf(settings.sampleRateHz, settings.bandwidthHz);
    const samplesPerChip = settings.sampleRateHz / 2 ** stage / settings.bandwidthHz;
    const filter = ({ cutoff, halfWidthChips, beta }: typeof FILTERS.exact): Interpolator =>
      new Interpolator(arena, {
        cutoff: Math.min(0.5, cutoff / samplesPerChip),
        // Near one sample a chip the images lie close, and the filter needs its full length.
        halfWidth: halfWidthChips * Math.max(2, samplesPerChip),
        beta,
      });
    this.#ring = decimator.ringAt(stage);
    this.#origin = this.#ring.origin;
    this.#samplesPerChip = samplesPerChip;
    this.scanned = new ChipRing(arena, settings.scannedChips);
    this.#mixer = new Mixer(arena);
    this.#mixed = arena.complex(mixedLength(settings.maxChips));
    this.#filters = {
      exact: filter(FILTERS.exact),
      rough: filter(FILTERS.rough),
      quick: filter(FILTERS.quick),
    };
  }

  /** How many chips can be read so far: a multiple of 16, which the filters are quickest on. */
  get arrivedChips(): number {
    const usable = this.#ring.written - this.#filters.exact.reach - 1 - this.#origin;
    return 16 * Math.floor(usable / this.#samplesPerChip / 16);
  }

  /** Whether the stream has ended, and all of it has come through the filters. */
  get drained(): boolean {
    return this.arrivedChips >= this.endChips;
  }

  /** Adds to {@link scanned} the chips up to `end`, which must have come with the latest block. */
  scanUntil(end: number): void {
    const { scanned } = this;
    const ring = this.#ring;
    const step = this.#samplesPerChip;
    while (scanned.end < end) {
      const to = scanned.end % scanned.capacity;
      const count = Math.min(scanned.capacity - to, end - scanned.end);
      const position = this.#positionOf(scanned.end) - ring.written + ring.endIndex;
      this.#filters.rough.readInto(ring.samples, scanned.samples, position, step, to, count);
      scanned.end += count;
    }
  }

  /** Takes the carrier off, and filters. What lies outside the history reads as zeros. */
  readInto(chips: ComplexBuffer, request: ChipRequest): void {
    const { care, conjugate, phaseTurns, turnsPerChip, startChips, stepChips } = request;
    const isLate = Math.abs(turnsPerChip) <= FILTERS[care].maxLateTurns;
    const late = { phaseTurns: -phaseTurns, turnsPerSample: -turnsPerChip * stepChips, conjugate };
    // A preamble is followed on the scanner's own chips, and most sightings end there.
    const isScanned = care === 'rough' && isLate && stepChips === 1;
    if (isScanned && this.scanned.holds(startChips, chips.re.length)) {
      this.scanned.mixInto(chips, startChips, late);
      return;
    }
    const filter = this.#filters[care];
    const ring = this.#ring;
    const position = this.#positionOf(startChips);
    const step = stepChips * this.#samplesPerChip;
    const first = Math.floor(position) - filter.reach;
    const end = Math.ceil(position + chips.re.length * step) + filter.reach;
    if (!isLate || !ring.holdsUnbroken(first, end)) {
      this.#mix(first, end, position, request);
      filter.readInto(this.#mixed, chips, position - first, step);
      return;
    }
    filter.readInto(ring.samples, chips, ring.indexOf(first) + position - first, step);
    if (turnsPerChip === 0 && phaseTurns === 0 && !conjugate) return;
    this.#mixer.mixInto(chips, chips, late);
  }

  /** Copies the samples `first` to `end` out of the ring, less a carrier that starts at `position`. */
  #mix(first: number, end: number, position: number, request: ChipRequest): void {
    const ring = this.#ring;
    const heldEnd = Math.min(end, ring.written);
    const turnsPerSample = -request.turnsPerChip / this.#samplesPerChip;
    const { conjugate } = request;
    const mixed = this.#mixed;
    clear(mixed, 0, ring.oldest - first);
    for (let start = Math.max(first, ring.oldest); start < heldEnd; ) {
      const from = ring.indexOf(start);
      const length = Math.min(heldEnd - start, ring.samples.re.length - from);
      const phaseTurns = (start - position) * turnsPerSample - request.phaseTurns;
      const oscillator = { phaseTurns, turnsPerSample, conjugate };
      this.#mixer.mixInto(ring.samples, mixed, oscillator, { from, to: start - first, length });
      start += length;
    }
    clear(mixed, Math.max(0, heldEnd - first), end - first);
  }

  #positionOf(chips: number): number {
    return this.#origin + chips * this.#samplesPerChip;
  }
}

function clear({ re, im }: ComplexBuffer, start: number, end: number): void {
  if (start >= end) return;
  re.fill(0, start, end);
  im.fill(0, start, end);
}

function mixedLength(maxChips: number): number {
  return Math.ceil(1.05 * maxChips * MAX_SAMPLES_PER_CHIP) + RING_MARGIN;
}
