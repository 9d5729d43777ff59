import type { ComplexBuffer } from '@selora/dsp';
import { type Arena, Mixer, type Oscillator } from '@selora/dsp/internal';

/** A band's latest chips as the scanner sees them: on the receiver's own clock, with no carrier off. */
export class ChipRing {
  /** How many chips have been written. */
  end = 0;
  /** Chip n lies at n modulo its length. */
  readonly samples: ComplexBuffer;
  readonly #mixer: Mixer;

  constructor(
    arena: Arena,
    readonly capacity: number,
  ) {
    this.samples = arena.complex(capacity);
    this.#mixer = new Mixer(arena);
  }

  /** Whether so many chips from `start` on are all there. */
  holds(start: number, count: number): boolean {
    const isKept = start >= Math.max(0, this.end - this.capacity) && start + count <= this.end;
    return isKept && Number.isInteger(start);
  }

  /** Fills `chips` with those from `start` on, times an oscillator. */
  mixInto(chips: ComplexBuffer, start: number, oscillator: Oscillator): void {
    const from = start % this.capacity;
    const length = Math.min(chips.re.length, this.capacity - from);
    this.#mixer.mixInto(this.samples, chips, oscillator, { from, to: 0, length });
    if (length === chips.re.length) return;
    const { turnsPerSample, conjugate } = oscillator;
    const phaseTurns = oscillator.phaseTurns + length * turnsPerSample;
    const rest = { from: 0, to: length, length: chips.re.length - length };
    this.#mixer.mixInto(this.samples, chips, { phaseTurns, turnsPerSample, conjugate }, rest);
  }
}
