// The tables of a `BurstKernel`, and how WebAssembly is told where they lie.
import { createChirp } from '../chirp.js';
import { type ComplexBuffer, copyComplexInto, viewComplex } from '../complex.js';
import type { OverlapGrid } from '../grid.js';
import { cosineTable, isRotated, PHASE_STEPS, ROTATION } from '../phase-law.js';
import type { Arena } from './arena.js';
import { FftKernel } from './fft-kernel.js';
import type { WasmFunctions } from './wasm-functions.js';

/** Room for the fields of `Burst` in assembly/shared/burst.ts. */
const FIELD_WORDS = 32;

/** A cache line after each table, since a kernel may read or write a whole vector at its end. */
const GAP_WORDS = 16;

/** Up to here, a table of every chirp takes at most 128 KiB, and beats turning one chirp. */
const MAX_TABLED_CHIPS = 128;

/** The size of that table. There is none under the rotated law, whose chirps depend on the slot. */
export function allChirpsWords(grid: OverlapGrid): number {
  return grid.chips <= MAX_TABLED_CHIPS && !isRotated(grid) ? 2 * grid.chips ** 2 : 0;
}

/** In each of these, the imaginary part lies equally far after the real one. */
export interface BurstChirps {
  /** Two periods of the basic up-chirp: chirp s is the part from chip s on, turned to phase 0. */
  readonly up: ComplexBuffer;
  /** The basic down-chirp over M, and the same under the taper. */
  readonly down: ComplexBuffer;
  readonly taperedDown: ComplexBuffer;
  /** Scratch for one dechirped window. */
  readonly window: ComplexBuffer;
}

export function createBurstChirps(arena: Arena, { sf, chips }: OverlapGrid): BurstChirps {
  const parts = arena.complex(5 * chips + 4 * GAP_WORDS);
  let used = 0;
  const take = (length: number): ComplexBuffer => {
    const start = used;
    used += length + GAP_WORDS;
    return viewComplex(parts, start, start + length);
  };
  const chirps = {
    up: take(2 * chips),
    down: take(chips),
    taperedDown: take(chips),
    window: take(chips),
  };
  const up = createChirp({ sf });
  copyComplexInto(up, chirps.up);
  copyComplexInto(up, chirps.up, chips);
  copyComplexInto(createChirp({ sf, down: true, amplitude: 1 / chips }), chirps.down);
  return chirps;
}

interface BurstBuffers {
  readonly arena: Arena;
  readonly grid: OverlapGrid;
  readonly samples: ComplexBuffer;
  readonly symbols: Int32Array;
  readonly row: Float32Array;
}

/** Makes the `Burst` of assembly/shared/burst.ts, and returns its address. */
export function describeBurst(
  wasm: WasmFunctions,
  { arena, grid, samples, symbols, row }: BurstBuffers,
  { up, down, taperedDown, window }: BurstChirps,
  fft: FftKernel,
): number {
  const at = (buffer: ArrayBufferView): number => arena.address(buffer);
  const burst = at(arena.ints(FIELD_WORDS));
  const steps = Math.max(2 * grid.chips, ROTATION.parts);
  const cosines = arena.doubles(steps);
  for (let step = 0; step < steps; step++)
    cosines[step] = cosineTable()[(step * PHASE_STEPS) / steps];
  const rotation = isRotated(grid) ? (steps * ROTATION.count) / ROTATION.parts : 0;
  wasm.setBurstGrid(burst, grid.chips, grid.overlap, at(cosines), steps, rotation);
  wasm.setBurstBuffers(burst, at(samples.re), at(samples.im), at(symbols), at(row));
  const partBytes = at(up.im) - at(up.re);
  wasm.setBurstChirps(burst, at(up.re), at(down.re), at(taperedDown.re), at(window.re), partBytes);
  wasm.setBurstFft(burst, fft.storeWeights(down).address, fft.tables, fft.scratch);
  const halfFft = new FftKernel(arena, grid.chips / 2);
  wasm.setBurstHalfFft(burst, at(createFoldTable(arena, down)), halfFft.tables);
  if (allChirpsWords(grid) > 0) wasm.makeAllChirps(burst, at(arena.floats(allChirpsWords(grid))));
  return burst;
}

/** The table of `foldForRealDft`, in assembly/shared/real-dft.ts. */
function createFoldTable(arena: Arena, { re, im }: ComplexBuffer): Float32Array {
  const size = re.length;
  const table = arena.floats(1.5 * size);
  for (let n = 1; n <= size / 4; n++) {
    const angle = (-2 * Math.PI * n) / size;
    const values = [
      Math.cos(angle),
      Math.sin(angle),
      re[n],
      im[n],
      re[size / 2 - n],
      im[size / 2 - n],
    ];
    for (const [i, value] of values.entries())
      table[24 * ((n - 1) >> 2) + 4 * i + ((n - 1) & 3)] = value;
  }
  return table;
}
