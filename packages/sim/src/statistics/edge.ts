/** Two values, of which a condition holds at the first and not at the second. */
export type Bracket = [inside: number, outside: number];

/** A search that yields each value to try, and is sent back whether the condition holds there. */
export type EdgeSearch<Found> = Generator<number, Found, boolean>;

export interface Walk {
  /** The condition holds here. */
  readonly from: number;
  /** The furthest value to try, on either side of `from`. */
  readonly to: number;
  /** Each later step is twice the one before. */
  readonly firstStep: number;
  readonly isNarrow: (bracket: Bracket) => boolean;
}

function* halve(start: Bracket, isNarrow: Walk['isNarrow']): EdgeSearch<Bracket> {
  const bracket: Bracket = [...start];
  while (!isNarrow(bracket)) {
    const middle = middleOf(bracket);
    bracket[(yield middle) ? 0 : 1] = middle;
  }
  return bracket;
}

/** Walks to where a condition ends, and closes in on that edge; null if it holds all the way. */
export function* walkToEdge({ from, to, firstStep, isNarrow }: Walk): EdgeSearch<Bracket | null> {
  for (let inside = from, step = firstStep; inside !== to; step *= 2) {
    const next = to > from ? Math.min(to, inside + step) : Math.max(to, inside - step);
    if (!(yield next)) return yield* halve([inside, next], isNarrow);
    inside = next;
  }
  return null;
}

export function middleOf([inside, outside]: Bracket): number {
  return (inside + outside) / 2;
}

export function narrowerThan(width: number): Walk['isNarrow'] {
  return ([inside, outside]) => Math.abs(outside - inside) <= width;
}

/** Runs a search whose condition can be computed on the spot. */
export function solve<Found>(search: EdgeSearch<Found>, holds: (value: number) => boolean): Found {
  let step = search.next();
  while (!step.done) step = search.next(holds(step.value));
  return step.value;
}

/** Halves a bracket until it is no wider than `width`. */
export function bisect(start: Bracket, width: number, holds: (value: number) => boolean): Bracket {
  return solve(halve(start, narrowerThan(width)), holds);
}
