import { Burst } from '../shared/burst';

/** The twin of `Coupling`, in src/kernels/coupling.ts. `SlotLink` has its `fallInto`. */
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
}
