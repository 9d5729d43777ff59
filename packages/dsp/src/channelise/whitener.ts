import type { ComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import { GROUP_BINS } from './short-time-spectra.js';

/** A level is the mean of this many slices: 64 bins in all, whose scatter costs about 0.1 dB. */
const AVERAGED_SLICES = 4;

/** However suddenly a signal starts, its first slice is left at most this far above the level. */
const MAX_RISE = 2;

/** Under this energy a group is digital silence. */
const SILENCE = 1e-35;

/**
 * Finds the gains that bring each small patch of time and frequency to a power of 1 a bin. A
 * chirp far under the noise is left as it is, while a loud signal or a carrier is pressed down to
 * the noise around it. So one fixed threshold serves a whole band, whatever else is in it.
 */
export class Whitener {
  static words(size: number): number {
    return ((AVERAGED_SLICES + 1) * size) / GROUP_BINS + 256;
  }

  readonly #wasm: WasmFunctions | null;
  /** Of each group, in a row for each of the latest slices. */
  readonly #energies: Float32Array;
  readonly #rows: readonly Float32Array[];
  readonly #gains: Float32Array;

  constructor(arena: Arena, size: number) {
    const groups = size / GROUP_BINS;
    this.#wasm = arena.wasm;
    this.#energies = arena.floats(AVERAGED_SLICES * groups);
    this.#rows = Array.from({ length: AVERAGED_SLICES }, (_, row) =>
      this.#energies.subarray(row * groups, (row + 1) * groups),
    );
    this.#gains = arena.floats(groups);
  }

  /** The gains of a slice. Slices are given in order, and slice 0 starts a new stream. */
  gainsOf(bins: ComplexBuffer, slice: number): Float32Array {
    const gains = this.#gains;
    const latest = this.#rows[slice % AVERAGED_SLICES];
    this.#measureInto(latest, bins);
    if (slice === 0) for (const energies of this.#rows) energies.set(latest);
    if (this.#wasm) {
      const [all, latestAt] = [this.#energies.byteOffset, latest.byteOffset];
      const { byteOffset, length } = gains;
      this.#wasm.groupGains(byteOffset, all, length, AVERAGED_SLICES, latestAt, MAX_RISE, SILENCE);
      return gains;
    }
    for (let group = 0; group < gains.length; group++) {
      let sum = 0;
      for (const energies of this.#rows) sum += energies[group];
      const level = Math.max(sum / AVERAGED_SLICES, latest[group] / MAX_RISE);
      gains[group] = level > SILENCE ? Math.sqrt(GROUP_BINS / level) : 0;
    }
    return gains;
  }

  #measureInto(energies: Float32Array, { re, im }: ComplexBuffer): void {
    if (this.#wasm) {
      this.#wasm.groupEnergies(energies.byteOffset, re.byteOffset, im.byteOffset, energies.length);
      return;
    }
    energies.fill(0);
    for (let k = 0; k < re.length; k++) {
      energies[Math.floor(k / GROUP_BINS)] += re[k] ** 2 + im[k] ** 2;
    }
  }
}
