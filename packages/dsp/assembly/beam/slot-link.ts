import { Coupling } from './coupling';

/**
 * `Coupling.fallInto` between the candidates of the slot in hand and one other slot. That slot often
 * has several changes, which share all that does not depend on the symbol that they choose.
 */
@unmanaged
export class SlotLink {
  /** Which of the beam's levels it was set for. */
  setFor!: i64;
  delay!: i32;
  perOther!: i32;
  perSymbol!: i32;
  fixed!: i32;
  row!: usize;
  /** By candidate, as doubles: G with the chirp that the other slot holds. */
  withHeld!: usize;

  @inline
  set(coupling: Coupling, slot: i32, symbols: usize, count: i32, otherSlot: i32): void {
    const burst = coupling.burst;
    const chips = burst.chips;
    const halfBin = burst.halfBin;
    const delay = (otherSlot - slot) * burst.stepChips;
    const slope = burst.rotation === 0 ? 0 : 2 * burst.stepChips;
    this.delay = delay;
    this.row = coupling.dirichlet + 8 * chips * (abs(otherSlot - slot) - 1);
    this.perOther = (chips - delay - 1 + slope * otherSlot) * halfBin;
    this.perSymbol = (chips + delay - 1 + slope * slot) * halfBin;
    this.fixed = burst.phase(otherSlot, 0) - burst.phase(slot, 0) + delay * halfBin;
    const held = burst.symbolAt(otherSlot);
    this.write(coupling, symbols, count, held, this.withHeld, false, false);
  }

  /** Writes each candidate's fall of G if the other slot takes `to`, less the first's if `isRelative`. */
  @inline
  fallInto(
    coupling: Coupling,
    symbols: usize,
    count: i32,
    to: i32,
    out: usize,
    isRelative: bool,
  ): void {
    this.write(coupling, symbols, count, to, out, true, isRelative);
  }

  @inline
  write(
    coupling: Coupling,
    symbols: usize,
    count: i32,
    otherSymbol: i32,
    out: usize,
    isFall: bool,
    isRelative: bool,
  ): void {
    const burst = coupling.burst;
    const cosines = burst.cosines;
    const turnMask = burst.turn - 1;
    const wrap = 8 * burst.chips - 1;
    const row = this.row;
    const perSymbol = this.perSymbol;
    const withHeld = this.withHeld;
    const angle = this.fixed + this.perOther * otherSymbol;
    const bins = otherSymbol - this.delay;
    let first: f64 = 0;
    for (let i = 0; i < count; i++) {
      const symbol = load<i32>(symbols + 4 * i);
      const size = f64(load<f32>(row + ((4 * (bins - symbol)) & wrap)));
      let value = size * load<f64>(cosines + ((angle - perSymbol * symbol) & turnMask));
      if (isFall) {
        value = load<f64>(withHeld + 8 * i) - value;
        if (i === 0 && isRelative) first = value;
        value -= first;
      }
      store<f64>(out + 8 * i, value);
    }
  }
}
