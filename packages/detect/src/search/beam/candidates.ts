/** The few symbols that the beam tries in one slot: of those offered, the highest in priority. */
export class Candidates {
  count = 0;
  readonly symbol: Int32Array;
  /** The score that a later slot is expected to win back by moving, if this symbol is taken. */
  readonly lookahead: Float64Array;
  /** How many slots on that is. */
  readonly lookaheadSlots: Int32Array;
  /** What an offer's priority must exceed. */
  floor = 0;
  readonly #priority: Float64Array;
  #limit = 0;
  #weakest = 0;

  constructor(capacity: number) {
    this.symbol = new Int32Array(capacity);
    this.lookahead = new Float64Array(capacity);
    this.lookaheadSlots = new Int32Array(capacity);
    this.#priority = new Float64Array(capacity);
  }

  /** Starts a slot. The `first` symbol keeps place 0, whatever is offered. */
  start(first: number, limit: number, floor: number): void {
    this.count = 1;
    this.symbol[0] = first;
    this.lookahead[0] = 0;
    this.lookaheadSlots[0] = 0;
    this.#limit = limit;
    this.floor = floor;
  }

  /** A symbol offered twice keeps its greater priority, and its greater lookahead. */
  offer(symbol: number, priority: number, lookahead: number, slots: number): void {
    if (!(priority > this.floor) || symbol === this.symbol[0]) return;
    const priorities = this.#priority;
    let at = 1;
    while (at < this.count && this.symbol[at] !== symbol) at++;
    const isNew = at === this.count;
    if (isNew) at = this.count === this.#limit ? this.#weakest : this.count++;
    this.symbol[at] = symbol;
    if (isNew || priority > priorities[at]) priorities[at] = priority;
    if (isNew || lookahead > this.lookahead[at]) {
      this.lookahead[at] = lookahead;
      this.lookaheadSlots[at] = slots;
    }
    if (this.count < this.#limit) return;
    let weakest = 1;
    for (let i = 2; i < this.count; i++) if (priorities[i] < priorities[weakest]) weakest = i;
    this.#weakest = weakest;
    this.floor = priorities[weakest];
  }

  /** Adds to the lookahead of every symbol but the first. */
  addLookaheadToOthers(lookahead: number, slots: number): void {
    for (let i = 1; i < this.count; i++) {
      this.lookahead[i] += lookahead;
      this.lookaheadSlots[i] = Math.max(this.lookaheadSlots[i], slots);
    }
  }
}
