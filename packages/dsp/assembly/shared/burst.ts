import { fft } from '../fft';
import { addScaled, multiply } from '../vector';
import { addOrSubtract } from './signed-sum';

/**
 * What the loops over a burst know of a `BurstKernel`, whose methods these repeat.
 *
 * An angle is a byte offset into `cosines`, a table of doubles over one turn, so that it costs no
 * shift. The table has only the angles that this grid can make, and so stays in the cache.
 */
@unmanaged
export class Burst {
  chips!: i32;
  stepChips!: i32;
  overlap!: i32;

  cosines!: usize;
  turn!: i32;
  /** π/M. */
  halfBin!: i32;
  /** The rotated law's turn from one slot to the next, and 0 under the paper's law. */
  rotation!: i32;

  re!: usize;
  im!: usize;
  symbols!: usize;
  row!: usize;

  /** Each of these has its imaginary part `partBytes` after its real one. */
  upChirps!: usize;
  downChirp!: usize;
  taperedDownChirp!: usize;
  window!: usize;
  partBytes!: usize;

  /** Every chirp ready made, real part first, or 0 if they are too many or depend on the slot. */
  allChirps!: usize;

  fftWeights!: usize;
  fftTables!: usize;
  fftScratch!: usize;
  /** For real-dft.ts. */
  foldTable!: usize;
  halfFftTables!: usize;

  symbolAt(slot: i32): i32 {
    return load<i32>(this.symbols + 4 * slot);
  }

  setSymbol(slot: i32, symbol: i32): void {
    store<i32>(this.symbols + 4 * slot, symbol);
  }

  rowAt(symbol: i32): f32 {
    return load<f32>(this.row + 4 * symbol);
  }

  cos(angle: i32): f64 {
    return load<f64>(this.cosines + (angle & (this.turn - 1)));
  }

  @inline
  sin(angle: i32): f64 {
    return this.cos(angle - (this.turn >> 2));
  }

  /** The phase that the law gives a chirp: `chirpPhaseSteps`, as an angle. */
  @inline
  phase(slot: i32, symbol: i32): i32 {
    if (this.rotation === 0) return 0;
    const start = slot * this.stepChips;
    return this.rotation * slot - start * (start - 2 * symbol + this.chips) * this.halfBin;
  }

  addPart(slot: i32, symbol: i32, amplitude: f64, from: i32, to: i32): void {
    const angle = this.phase(slot, symbol) + symbol * (this.chips - symbol) * this.halfBin;
    const at = 4 * (slot * this.stepChips + from);
    const up = this.upChirps + 4 * (symbol + from);
    const re = f32(amplitude * this.cos(angle));
    const im = f32(amplitude * this.sin(angle));
    addScaled(this.re + at, this.im + at, up, up + this.partBytes, to - from, re, im);
  }

  /** Adds a whole chirp, or with a `sign` of -1 subtracts it. */
  addChirp(slot: i32, symbol: i32, sign: i32): void {
    if (this.allChirps === 0) {
      this.addPart(slot, symbol, f64(sign), 0, this.chips);
      return;
    }
    const at = 4 * slot * this.stepChips;
    const chirp = this.allChirps + 8 * this.chips * symbol;
    addOrSubtract(this.re + at, this.im + at, chirp, this.chips, sign);
  }

  /** Adds a chirp's last few chips, `from` on. */
  @inline
  addTail(slot: i32, symbol: i32, from: i32): void {
    const chips = this.chips;
    if (this.allChirps === 0) {
      this.addPart(slot, symbol, 1, from, chips);
      return;
    }
    const re = this.re + 4 * slot * this.stepChips;
    const im = this.im + 4 * slot * this.stepChips;
    const chirp = this.allChirps + 8 * chips * symbol;
    for (let at = 4 * from; at < 4 * chips; at += 4) {
      store<f32>(re + at, load<f32>(re + at) + load<f32>(chirp + at));
      store<f32>(im + at, load<f32>(im + at) + load<f32>(chirp + 4 * chips + at));
    }
  }

  correlate(slot: i32): void {
    if (this.rotation !== 0) {
      this.correlateWith(slot, this.downChirp);
      return;
    }
    const at = 4 * slot * this.stepChips;
    this.transform(this.re + at, this.im + at, this.row, 0, this.fftWeights);
  }

  /** The correlation under either law, with any down-chirp. */
  correlateWith(slot: i32, down: usize): void {
    this.dechirp(slot, down);
    this.transform(this.window, this.window + this.partBytes, this.row, 0, 0);
  }

  /** Fills `window` with the slot's samples, dechirped and freed of the law's phase. */
  dechirp(slot: i32, down: usize): void {
    const start = slot * this.stepChips;
    // The rotated phase is linear in the symbol, which is a circular delay of the window.
    const delay = this.rotation === 0 ? 0 : start & (this.chips - 1);
    const angle = this.phase(slot, 0);
    const re = f32(this.cos(angle));
    const im = f32(-this.sin(angle));
    const unwrapped = this.chips - delay;
    // The wrapped end comes first, since each part may write three samples too many.
    this.dechirpPart(this.window, start + unwrapped, down + 4 * unwrapped, delay, re, im);
    this.dechirpPart(this.window + 4 * delay, start, down, unwrapped, re, im);
  }

  dechirpPart(to: usize, start: i32, down: usize, count: i32, re: f32, im: f32): void {
    const part = this.partBytes;
    multiply(
      to,
      to + part,
      this.re + 4 * start,
      this.im + 4 * start,
      down,
      down + part,
      count,
      re,
      im,
    );
  }

  transform(xr: usize, xi: usize, yr: usize, yi: usize, weights: usize): void {
    fft(xr, xi, yr, yi, this.chips, this.fftTables, this.fftScratch, weights);
  }

  /** Puts a cancelled chirp of the slot back into the row, where it shows in one bin only, as a 1. */
  restoreInRow(symbol: i32): void {
    store<f32>(this.row + 4 * symbol, this.rowAt(symbol) + 1);
  }
}
