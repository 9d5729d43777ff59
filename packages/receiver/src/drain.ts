const NOTHING: readonly never[] = [];

/** Empties a list, and returns what it held. Most blocks bring nothing, and then nothing is made. */
export function drain<Item>(items: Item[]): readonly Item[] {
  return items.length === 0 ? NOTHING : items.splice(0);
}
