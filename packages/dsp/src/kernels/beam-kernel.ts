import type { BurstKernel } from './burst-kernel.js';
import type { Coupling } from './coupling.js';
import type { WasmFunctions } from './wasm-functions.js';

/** How broadly one pass of the beam searches. Scores are in units of a lone chirp's peak. */
export interface BeamSize {
  /** The most sequences that survive a slot. */
  readonly width: number;
  /** How far below the best a sequence may fall. */
  readonly margin: number;
  /** The most symbols tried in a slot: up to 32. */
  readonly candidates: number;
  /** How far below the slot's peak a symbol's priority may be. */
  readonly depth: number;
  /** The same for a symbol that only its own correlation speaks for. Most of those are noise. */
  readonly peakDepth: number;
}

export interface BeamLimits {
  /** No pass is longer or broader. */
  readonly maxSlots: number;
  readonly maxSize: BeamSize;
}

/** What the beam shares with the rest of the search. The arrays are from the burst's arena. */
export interface BeamSetup extends BeamLimits {
  readonly estimate: {
    readonly fit: Float32Array;
    readonly residualPeak: Float32Array;
    readonly stale: Int32Array;
    readonly kept: {
      readonly slots: Int32Array;
      readonly peakSymbols: Int32Array;
      readonly rows: Float32Array;
    };
  };
  readonly pairs: {
    readonly distances: Int32Array;
    readonly symbols: Int32Array;
    readonly scores: Float32Array;
    readonly table: Float32Array;
    readonly ring: number;
  };
  readonly costs: { readonly move: number; readonly partner: number; readonly headStart: number };
}

/** Takes one symbol that a slot might hold, with the score of the best sequence seen that does. */
export type ChoiceVisitor = (slot: number, symbol: number, score: number) => void;

/** Runs the search's beam in WebAssembly. Its plain twin is `Beam` in @selora/detect, which explains it. */
export class BeamKernel {
  static words(coupling: Coupling, limits: BeamLimits): number {
    return recordWords(coupling, limits) + coupling.dirichlet.length + 2 * listLength(limits);
  }

  /** Null on the plain backend. */
  static create(burst: BurstKernel, coupling: Coupling, setup: BeamSetup): BeamKernel | null {
    return burst.wasm && new BeamKernel(burst.wasm, burst, coupling, setup);
  }

  readonly #wasm: WasmFunctions;
  readonly #address: number;
  readonly #choices: Float64Array;

  private constructor(
    wasm: WasmFunctions,
    burst: BurstKernel,
    coupling: Coupling,
    setup: BeamSetup,
  ) {
    const { arena } = burst;
    const { maxSlots, maxSize, estimate, pairs, costs } = setup;
    const at = (buffer: ArrayBufferView): number => arena.address(buffer);
    const dirichlet = arena.floats(coupling.dirichlet.length);
    dirichlet.set(coupling.dirichlet);
    this.#choices = arena.doubles(listLength(setup));
    const records = arena.ints(recordWords(coupling, setup));
    const address = at(records);
    const end = wasm.layOutBeam(
      address,
      burst.address,
      coupling.reach,
      at(dirichlet),
      maxSlots,
      maxSize.width,
      maxSize.candidates,
    );
    if (end > address + records.byteLength) throw new Error('the beam has outgrown its room');
    wasm.setBeamEstimate(
      address,
      burst.maxChirps,
      at(estimate.fit),
      at(estimate.residualPeak),
      at(estimate.stale),
    );
    const { slots, peakSymbols, rows } = estimate.kept;
    wasm.setBeamKeptRows(address, slots.length, at(slots), at(peakSymbols), at(rows));
    wasm.setBeamPairs(
      address,
      at(pairs.distances),
      pairs.distances.length,
      at(pairs.symbols),
      at(pairs.scores),
      at(pairs.table),
      pairs.ring,
    );
    wasm.setBeamCosts(address, costs.move, costs.partner, costs.headStart);
    this.#wasm = wasm;
    this.#address = address;
  }

  scanPairRows(from: number, to: number): void {
    this.#wasm.scanPairRows(this.#address, from, to);
  }

  pass(from: number, to: number, direction: number, size: BeamSize, withPairs: boolean): void {
    const { width, margin, candidates, depth, peakDepth } = size;
    this.#wasm.beamPass(
      this.#address,
      from,
      to,
      direction,
      width,
      margin,
      candidates,
      depth,
      peakDepth,
      withPairs ? 1 : 0,
    );
  }

  visitChoices(visit: ChoiceVisitor): void {
    const choices = this.#choices;
    const count = this.#wasm.listBeamChoices(this.#address, choices.byteOffset);
    for (let at = 0; at < 3 * count; at += 3)
      visit(choices[at] | 0, choices[at + 1] | 0, choices[at + 2]);
  }
}

function listLength({ maxSlots, maxSize }: BeamLimits): number {
  return 3 * maxSlots * maxSize.candidates;
}

/** Enough for `layOutBeam` in assembly/beam.ts. */
function recordWords({ reach, grid }: Coupling, { maxSlots, maxSize }: BeamLimits): number {
  const { width, candidates } = maxSize;
  const tree = maxSlots * (1 + 4 * width + 10 * candidates);
  const changes = reach * (candidates * (8 + 2 * candidates) + width) + 4 * width;
  const children = 6 * width * candidates;
  const links = reach * (12 + 2 * candidates);
  const small = 2048;
  return tree + changes + children + links + grid.chips + small;
}
