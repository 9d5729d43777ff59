/** The few symbols that a sweep tries in one slot: the most promising of those offered. */
export class Candidates {
  count = 0;
  readonly symbol: Int32Array;
  /** The gain that a later slot is expected to pay back, if this symbol is taken. */
  readonly credit: Float64Array;
  /** How many slots on that is. */
  readonly creditSlots: Int32Array;
  /** What an offer must exceed to be of any use. */
  floor = 0;
  readonly #promise: Float64Array;
  #limit = 0;
  #weakest = 0;

  constructor(capacity: number) {
    this.symbol = new Int32Array(capacity);
    this.credit = new Float64Array(capacity);
    this.creditSlots = new Int32Array(capacity);
    this.#promise = new Float64Array(capacity);
  }

  clear(limit: number, floor: number): void {
    this.count = 0;
    this.#limit = limit;
    this.floor = floor;
  }

  /** A symbol offered twice keeps its greater promise, and its greater credit. */
  offer(symbol: number, promise: number, credit: number, creditSlots: number): void {
    if (!(promise > this.floor)) return;
    let at = 0;
    while (at < this.count && this.symbol[at] !== symbol) at++;
    const isNew = at === this.count;
    if (isNew && this.count === this.#limit) at = this.#weakest;
    else if (isNew) this.count++;
    this.symbol[at] = symbol;
    if (isNew || promise > this.#promise[at]) this.#promise[at] = promise;
    if (isNew || credit > this.credit[at]) {
      this.credit[at] = credit;
      this.creditSlots[at] = creditSlots;
    }
    if (this.count < this.#limit) return;
    let weakest = 0;
    for (let i = 1; i < this.count; i++) if (this.#promise[i] < this.#promise[weakest]) weakest = i;
    this.#weakest = weakest;
    this.floor = this.#promise[weakest];
  }
}
