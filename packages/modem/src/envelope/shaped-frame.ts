import { type ComplexBuffer, createComplexBuffer, viewComplex } from '@selora/dsp';
import { addChirps, type Placement, sampleAt } from '../add-chirps.js';
import type { FrameChirp } from '../chirps.js';
import { SIGNALLING_SYMBOLS } from '../signalling.js';
import { boostHidden } from './hidden-chirps.js';
import type { LimitedLevels } from './levels.js';
import { LimitedWaveform } from './limited-waveform.js';
import { addScaled, keepPhase, limitPeak } from './magnitudes.js';

/** A frame is rendered in pieces of this length, so that the scratch memory is bounded. */
const PIECE_SAMPLES = 2 ** 18;

/** The waveform of an SE-LoRa frame with a limited or a constant envelope. */
export class ShapedFrame {
  readonly #sf: number;
  readonly #peak: number;
  readonly #endChips: number;
  /** Those that are added as they are: of a limited frame, only its head. */
  readonly #chirps: readonly FrameChirp[];
  readonly #limited: { startChips: number; waveform: LimitedWaveform } | undefined;

  /** @param levels Of a limited frame; or, with no drive, the level of a constant one. */
  constructor(sf: number, chirps: readonly FrameChirp[], levels: LimitedLevels | { peak: number }) {
    const last = chirps[chirps.length - 1];
    const endChips = last.startChips + last.lengthChips;
    this.#sf = sf;
    this.#peak = levels.peak;
    this.#endChips = endChips;
    // The signalling field has the frame's last down-chirps, two in each symbol time.
    const head = chirps.slice(0, chirps.findLastIndex((chirp) => chirp.down) + 1);
    const burst = boostHidden(chirps.slice(head.length), sf);
    this.#chirps = [...head, ...burst];
    if (!('drive' in levels)) return;
    const field = head.length - 2 * SIGNALLING_SYMBOLS;
    const { startChips } = chirps[field];
    const lead = head.slice(field - 1);
    const part = { ...levels, sf, lead, burst, startChips, endChips };
    this.#chirps = chirps.slice(0, field);
    this.#limited = { startChips, waveform: new LimitedWaveform(part) };
  }

  /** Adds the part of the frame that falls inside `target`. */
  addInto(target: ComplexBuffer, placement: Placement, amplitude: number, invertIq: boolean): void {
    const { samplesPerChip, startSample } = placement;
    const first = Math.max(0, Math.ceil(sampleAt(0, placement)));
    const end = Math.min(target.re.length, Math.ceil(sampleAt(this.#endChips, placement)));
    for (let start = first; start < end; start += PIECE_SAMPLES) {
      const piece = createComplexBuffer(Math.min(PIECE_SAMPLES, end - start));
      this.#render(piece, { samplesPerChip, startSample: startSample - start });
      if (invertIq) for (let n = 0; n < piece.im.length; n++) piece.im[n] = -piece.im[n];
      addScaled(viewComplex(target, start, start + piece.re.length), piece, amplitude);
    }
  }

  #render(zeros: ComplexBuffer, placement: Placement): void {
    addChirps(zeros, this.#sf, this.#chirps, placement);
    if (!this.#limited) {
      keepPhase(zeros, this.#peak);
      return;
    }
    const { startChips, waveform } = this.#limited;
    const first = Math.max(0, Math.ceil(sampleAt(startChips, placement)));
    const shaped = viewComplex(zeros, first);
    waveform.readInto(shaped, { ...placement, startSample: placement.startSample - first });
    limitPeak(shaped, this.#peak);
  }
}
