/** The twin of `Candidates`. Its arrays hold integers, or doubles for priorities and lookaheads. */
@unmanaged
export class Candidates {
  count!: i32;
  limit!: i32;
  weakest!: i32;
  floor!: f64;
  symbols!: usize;
  priorities!: usize;
  lookaheads!: usize;
  lookaheadSlots!: usize;

  symbol(i: i32): i32 {
    return load<i32>(this.symbols + 4 * i);
  }

  start(first: i32, limit: i32, floor: f64): void {
    this.count = 1;
    store<i32>(this.symbols, first);
    store<f64>(this.lookaheads, 0);
    store<i32>(this.lookaheadSlots, 0);
    this.limit = limit;
    this.floor = floor;
  }

  @inline
  offer(symbol: i32, priority: f64, lookahead: f64, slots: i32): void {
    if (priority > this.floor && symbol !== this.symbol(0))
      this.take(symbol, priority, lookahead, slots);
  }

  take(symbol: i32, priority: f64, lookahead: f64, slots: i32): void {
    const symbols = this.symbols;
    const priorities = this.priorities;
    let count = this.count;
    // Four at a time, so that where the symbol lies makes no branch. Symbol 0 is never the one.
    let matches = 0;
    for (let i = 0; i < count; i += 4) {
      matches |= i32x4.bitmask(i32x4.eq(v128.load(symbols + 4 * i), i32x4.splat(symbol))) << i;
    }
    let at = ctz(matches);
    const isNew = at >= count;
    if (isNew) at = count === this.limit ? this.weakest : count++;
    this.count = count;
    store<i32>(symbols + 4 * at, symbol);
    if (isNew || priority > load<f64>(priorities + 8 * at))
      store<f64>(priorities + 8 * at, priority);
    if (isNew || lookahead > load<f64>(this.lookaheads + 8 * at)) {
      store<f64>(this.lookaheads + 8 * at, lookahead);
      store<i32>(this.lookaheadSlots + 4 * at, slots);
    }
    if (count < this.limit) return;
    let weakest = 1;
    let least = v128.load64_zero(priorities, 8);
    for (let i = 2; i < count; i++) {
      const next = v128.load64_zero(priorities + 8 * i);
      weakest += (i - weakest) & i32x4.extract_lane(f64x2.lt(next, least), 0);
      least = f64x2.pmin(least, next);
    }
    this.weakest = weakest;
    this.floor = f64x2.extract_lane(least, 0);
  }

  addLookaheadToOthers(lookahead: f64, slots: i32): void {
    for (let i = 1; i < this.count; i++) {
      store<f64>(this.lookaheads + 8 * i, load<f64>(this.lookaheads + 8 * i) + lookahead);
      store<i32>(this.lookaheadSlots + 4 * i, max(load<i32>(this.lookaheadSlots + 4 * i), slots));
    }
  }
}
