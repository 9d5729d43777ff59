import {
  type BackendOptions,
  type Complex,
  type ComplexBuffer,
  chirpPhaseTurns,
  concatComplex,
  createChirp,
  createComplexBuffer,
  Fft,
  type OverlapGrid,
  requireFiniteSamples,
  requireGrid,
  requireOptions,
  requireSymbols,
  viewComplex,
} from '@selora/dsp';
import { inverseGain } from './burst.js';
import type { Burst } from './detector.js';

/** One decision of Algorithm 1. */
export interface SicStep {
  readonly slot: number;
  readonly pass: 'first' | 'second';
  readonly symbol: number;
  /** What was left of the window, by symbol: a lone chirp gives 1. */
  readonly spectrum: Float32Array;
}

export interface SicStreamOptions extends Pick<Burst, 'gain' | 'known'>, BackendOptions {
  /** Is shown each decision as it is made. */
  readonly onStep?: (step: SicStep) => void;
}

interface Decision {
  readonly symbol: number;
  readonly chirp: ComplexBuffer;
}

/**
 * Algorithm 1 as the paper writes it, on a burst of any length that arrives in pieces. A symbol
 * comes out as soon as the window K - 1 slots after its own is complete.
 */
export class SicStream {
  readonly #inverseGain: Complex;
  readonly #known: readonly number[];
  readonly #onStep: SicStreamOptions['onStep'];
  readonly #fft: Fft;
  readonly #downChirp: ComplexBuffer;
  readonly #window: ComplexBuffer;
  /** By slot, for the slots that still matter: the paper's ŝ, and its ŝ with two hats. */
  readonly #first = new Map<number, Decision>();
  readonly #refined = new Map<number, Decision>();
  #nextFirst = 0;
  #nextRefined = 0;
  /** The samples not yet done with, and the index in the burst of the first of them. */
  #pending = createComplexBuffer(0);
  #pendingStart = 0;

  constructor(
    readonly grid: OverlapGrid,
    options: SicStreamOptions,
  ) {
    requireGrid(grid);
    requireOptions('SicStream', options, ['backend', 'gain', 'known', 'onStep']);
    requireSymbols('the known symbols', options.known, grid.chips);
    this.#known = Array.from(options.known);
    this.#inverseGain = inverseGain(options.gain);
    this.#onStep = options.onStep;
    this.#fft = new Fft(grid.chips, options);
    this.#downChirp = createChirp({ sf: grid.sf, down: true });
    this.#window = createComplexBuffer(grid.chips);
    this.#restart();
  }

  /** Takes the next samples of the burst, and returns the symbols that they settle. */
  push(samples: ComplexBuffer): number[] {
    const { chips, stepChips, overlap } = this.grid;
    requireFiniteSamples('samples', samples);
    this.#pending = concatComplex([this.#pending, samples]);
    const received = this.#pendingStart + this.#pending.re.length;
    const symbols: number[] = [];
    while (this.#nextFirst * stepChips + chips <= received) {
      const slot = this.#nextFirst++;
      this.#first.set(slot, this.#decide(slot, this.#first));
      if (slot - this.#nextRefined === overlap - 1) symbols.push(this.#refineNext());
    }
    const keepFrom = Math.min(received, this.#nextRefined * stepChips);
    this.#pending = viewComplex(this.#pending, keepFrom - this.#pendingStart);
    this.#pendingStart = keepFrom;
    return symbols;
  }

  /** Ends the burst, and returns its last K - 1 symbols. The next push starts another burst. */
  flush(): number[] {
    const symbols: number[] = [];
    while (this.#nextRefined < this.#nextFirst) symbols.push(this.#refineNext());
    this.#restart();
    return symbols;
  }

  #restart(): void {
    const known = this.#known;
    this.#first.clear();
    this.#refined.clear();
    for (let slot = Math.max(0, known.length - this.grid.overlap); slot < known.length; slot++) {
      const decision = this.#decision(slot, known[slot]);
      this.#first.set(slot, decision);
      this.#refined.set(slot, decision);
    }
    this.#nextFirst = known.length;
    this.#nextRefined = known.length;
    this.#pending = createComplexBuffer(0);
    this.#pendingStart = 0;
  }

  #refineNext(): number {
    const slot = this.#nextRefined++;
    const decision = this.#decide(slot, this.#refined);
    this.#refined.set(slot, decision);
    this.#refined.delete(slot - this.grid.overlap);
    this.#first.delete(slot - this.grid.overlap);
    return decision.symbol;
  }

  /** Cancels the `preceding` decisions, and whichever succeeding ones exist, then applies eq. (3). */
  #decide(slot: number, preceding: Map<number, Decision>): Decision {
    const { chips, stepChips, overlap } = this.grid;
    const { re, im } = this.#window;
    const gain = this.#inverseGain;
    const received = viewComplex(this.#pending, slot * stepChips - this.#pendingStart);
    for (let n = 0; n < chips; n++) {
      re[n] = received.re[n] * gain.re - received.im[n] * gain.im;
      im[n] = received.re[n] * gain.im + received.im[n] * gain.re;
    }
    for (let distance = 1; distance < overlap; distance++) {
      this.#cancel(preceding.get(slot - distance), -distance * stepChips);
      this.#cancel(this.#first.get(slot + distance), distance * stepChips);
    }
    const down = this.#downChirp;
    for (let n = 0; n < chips; n++) {
      const real = re[n] * down.re[n] - im[n] * down.im[n];
      im[n] = re[n] * down.im[n] + im[n] * down.re[n];
      re[n] = real;
    }
    this.#fft.forwardInto(this.#window, this.#window);
    let best = 0;
    for (let symbol = 0; symbol < chips; symbol++) {
      const angle = 2 * Math.PI * chirpPhaseTurns(this.grid, slot, symbol);
      re[symbol] = re[symbol] * Math.cos(angle) + im[symbol] * Math.sin(angle);
      if (re[symbol] > re[best]) best = symbol;
    }
    this.#onStep?.({
      slot,
      pass: preceding === this.#first ? 'first' : 'second',
      symbol: best,
      spectrum: re.map((value) => value / chips),
    });
    return this.#decision(slot, best);
  }

  #cancel(decision: Decision | undefined, start: number): void {
    if (decision === undefined) return;
    const { chips } = this.grid;
    for (let n = Math.max(0, start); n < Math.min(chips, chips + start); n++) {
      this.#window.re[n] -= decision.chirp.re[n - start];
      this.#window.im[n] -= decision.chirp.im[n - start];
    }
  }

  #decision(slot: number, symbol: number): Decision {
    const phaseTurns = chirpPhaseTurns(this.grid, slot, symbol);
    return { symbol, chirp: createChirp({ sf: this.grid.sf, symbol, phaseTurns }) };
  }
}
