import { type ComplexBuffer, concatComplex, viewComplex } from '@selora/dsp';
import { SincTable } from '@selora/dsp/internal';
import { addChirps, type Placement } from '../add-chirps.js';
import type { FrameChirp } from '../chirps.js';
import type { LimitedLevels } from './levels.js';
import { SHAPER_SAMPLES_PER_CHIP, Shaper, STRETCH_SYMBOLS } from './shaper.js';

/** A stretch's first and last symbol times are left out, as they hold only parts of chirps. */
const MARGIN_SYMBOLS = 1;

/** One stretch then fades into the next over this long. */
const FADE_SYMBOLS = 0.5;

const STEP_SYMBOLS = STRETCH_SYMBOLS - 2 * MARGIN_SYMBOLS - FADE_SYMBOLS;

/** The shaper's limit over the true one. It leaves room for the peaks between its samples. */
const SHAPER_PEAK_SHARE = 0.995;

/** The waveform fills under a third of the shaper's rate, so eight taps read it to -80 dB. */
const READ_FILTER = { cutoff: 0.5, halfWidth: 4, beta: 8 };
const READ_ROWS = 128;

let reader: SincTable | undefined;
/** Kept for the next frame, since its transforms reserve WebAssembly memories. */
let shaper: Shaper | undefined;

/** The overlapped part of a frame, from its signalling field on. */
export interface OverlappedPart extends LimitedLevels {
  readonly sf: number;
  /** The header block's last chirp and the field's, and then the burst's. */
  readonly lead: readonly FrameChirp[];
  readonly burst: readonly FrameChirp[];
  readonly startChips: number;
  readonly endChips: number;
}

/**
 * The overlapped part of a frame, shaped to a low peak. It is made a stretch at a time as it is
 * read, and only two stretches are kept: so memory grows with neither the length nor the rate.
 */
export class LimitedWaveform {
  readonly #part: OverlappedPart;
  readonly #symbolSamples: number;
  /** By the parity of their index. */
  readonly #stretches: { index: number; samples: ComplexBuffer }[] = [];
  #step: { index: number; samples: ComplexBuffer } | undefined;

  constructor(part: OverlappedPart) {
    this.#part = part;
    this.#symbolSamples = 2 ** part.sf * SHAPER_SAMPLES_PER_CHIP;
  }

  /** Overwrites `target`, which lies inside the part. Its peaks may pass the limit by a hair. */
  readInto(target: ComplexBuffer, { samplesPerChip, startSample }: Placement): void {
    reader ??= new SincTable(READ_FILTER, READ_ROWS);
    const stepSamples = STEP_SYMBOLS * this.#symbolSamples;
    for (let n = 0; n < target.re.length; n++) {
      const chips = (n - startSample) / samplesPerChip - this.#part.startChips;
      const time = Math.max(0, chips * SHAPER_SAMPLES_PER_CHIP);
      const index = Math.floor(time / stepSamples);
      if (this.#step?.index !== index) this.#step = { index, samples: this.#join(index) };
      const whole = Math.floor(time);
      reader.readInto(this.#step.samples, whole - index * stepSamples + 1, time - whole, target, n);
    }
  }

  /** A step of the waveform, with the samples on each side that reading it needs. */
  #join(index: number): ComplexBuffer {
    const reach = READ_FILTER.halfWidth;
    const [margin, fade, step] = [MARGIN_SYMBOLS, FADE_SYMBOLS, STEP_SYMBOLS].map(
      (symbols) => symbols * this.#symbolSamples,
    );
    const earlier = index > 0 ? this.#stretch(index - 1) : undefined;
    const kept = viewComplex(this.#stretch(index), margin - reach, margin + step + reach);
    const { re, im } = concatComplex([kept]);
    for (let n = 0; earlier && n < fade; n++) {
      // The fade begins past the samples that this step shares with the one before.
      const share = Math.min(1, (fade - n) / (fade - 2 * reach));
      re[n] += share * (earlier.re[margin - reach + step + n] - re[n]);
      im[n] += share * (earlier.im[margin - reach + step + n] - im[n]);
    }
    return { re, im };
  }

  #stretch(index: number): ComplexBuffer {
    if (this.#stretches[index & 1]?.index === index) return this.#stretches[index & 1].samples;
    const { sf, lead, burst, startChips, endChips, peak, drive } = this.#part;
    const chips = 2 ** sf;
    const first = startChips + (index * STEP_SYMBOLS - MARGIN_SYMBOLS) * chips;
    const inside = burst
      .map((chirp) => ({ ...chirp, startChips: chirp.startChips - first }))
      .filter(({ startChips: at }) => at >= 0 && at <= (STRETCH_SYMBOLS - 1) * chips);
    if (shaper?.sf !== sf) shaper = new Shaper(sf);
    shaper.samples.re.fill(0);
    shaper.samples.im.fill(0);
    const samplesPerChip = SHAPER_SAMPLES_PER_CHIP;
    const placement = { samplesPerChip, startSample: -first * samplesPerChip };
    addChirps(shaper.samples, sf, lead, placement);
    addChirps(shaper.samples, sf, burst, { ...placement, amplitude: drive });
    shaper.shape(inside, SHAPER_PEAK_SHARE * peak, (endChips - first) * samplesPerChip);
    const samples = concatComplex([shaper.samples]);
    this.#stretches[index & 1] = { index, samples };
    return samples;
  }
}
