import { Burst } from '../shared/burst';

/** The twin of `Coupling`, in src/kernels/coupling.ts. */
@unmanaged
export class Coupling {
  burst!: Burst;
  reach!: i32;
  dirichlet!: usize;

  @inline
  sameTone(slot: i32, symbol: i32, otherSlot: i32): i32 {
    const burst = this.burst;
    return (symbol + (otherSlot - slot) * burst.stepChips) & (burst.chips - 1);
  }

  @inline
  between(slot: i32, symbol: i32, otherSlot: i32, otherSymbol: i32): f64 {
    const burst = this.burst;
    const chips = burst.chips;
    const delay = (otherSlot - slot) * burst.stepChips;
    const bins = otherSymbol - symbol - delay;
    const own = bins * (chips - delay - 1) - delay * (delay - chips + 2 * symbol);
    const angle =
      burst.phase(otherSlot, otherSymbol) - burst.phase(slot, symbol) + own * burst.halfBin;
    const index = (abs(otherSlot - slot) - 1) * 2 * chips + (bins & (2 * chips - 1));
    return f64(load<f32>(this.dirichlet + 4 * index)) * burst.cos(angle);
  }

  /** Writes to `out` the doubles that `fallInto` does, for the `count` integers at `symbols`. */
  fallInto(
    slot: i32,
    symbols: usize,
    count: i32,
    otherSlot: i32,
    from: i32,
    to: i32,
    out: usize,
  ): void {
    const burst = this.burst;
    const chips = burst.chips;
    const halfBin = burst.halfBin;
    const cosines = burst.cosines;
    const turnMask = burst.turn - 1;
    const delay = (otherSlot - slot) * burst.stepChips;
    const row = this.dirichlet + 8 * chips * (abs(otherSlot - slot) - 1);
    const wrap = 8 * chips - 1;
    const slope = burst.rotation === 0 ? 0 : 2 * burst.stepChips;
    const perOther = (chips - delay - 1 + slope * otherSlot) * halfBin;
    const perSymbol = (chips + delay - 1 + slope * slot) * halfBin;
    const fixed = burst.phase(otherSlot, 0) - burst.phase(slot, 0) + delay * halfBin;
    const fromAngle = fixed + perOther * from;
    const toAngle = fixed + perOther * to;
    for (const end = out + 8 * count; out < end; out += 8, symbols += 4) {
      const symbol = load<i32>(symbols);
      const angle = perSymbol * symbol;
      const before = load<f32>(row + ((4 * (from - delay - symbol)) & wrap));
      const after = load<f32>(row + ((4 * (to - delay - symbol)) & wrap));
      store<f64>(
        out,
        f64(before) * load<f64>(cosines + ((fromAngle - angle) & turnMask)) -
          f64(after) * load<f64>(cosines + ((toAngle - angle) & turnMask)),
      );
    }
  }
}
