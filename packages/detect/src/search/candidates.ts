/** The few symbols that a sweep tries in one slot: the most promising of those offered. */
export class Candidates {
  count = 0;
  readonly symbol: Int32Array;
  /** The gain that a later slot is expected to pay back, if this symbol is taken. */
  readonly credit: Float64Array;
  /** How many slots on that is. */
  readonly creditSlots: Int32Array;
  /** What an offer's promise must exceed. */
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

  /** Starts a slot. The `first` symbol keeps place 0, whatever is offered. */
  start(first: number, limit: number, floor: number): void {
    this.count = 1;
    this.symbol[0] = first;
    this.credit[0] = 0;
    this.creditSlots[0] = 0;
    this.#limit = limit;
    this.floor = floor;
  }

  /** A symbol offered twice keeps its greater promise, and its greater credit. */
  offer(symbol: number, promise: number, credit: number, creditSlots: number): void {
    if (!(promise > this.floor) || symbol === this.symbol[0]) return;
    const promises = this.#promise;
    let at = 1;
    while (at < this.count && this.symbol[at] !== symbol) at++;
    const isNew = at === this.count;
    if (isNew) at = this.count === this.#limit ? this.#weakest : this.count++;
    this.symbol[at] = symbol;
    if (isNew || promise > promises[at]) promises[at] = promise;
    if (isNew || credit > this.credit[at]) {
      this.credit[at] = credit;
      this.creditSlots[at] = creditSlots;
    }
    if (this.count < this.#limit) return;
    let weakest = 1;
    for (let i = 2; i < this.count; i++) if (promises[i] < promises[weakest]) weakest = i;
    this.#weakest = weakest;
    this.floor = promises[weakest];
  }

  /** Adds to the credit of every symbol but the first. */
  creditOthers(credit: number, creditSlots: number): void {
    for (let i = 1; i < this.count; i++) {
      this.credit[i] += credit;
      this.creditSlots[i] = Math.max(this.creditSlots[i], creditSlots);
    }
  }
}
