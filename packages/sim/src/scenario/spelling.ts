import { closest, distance } from 'fastest-levenshtein';

/** A name without its letter case and separators: `min-errors` and `minErrors` are one name. */
function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** The one of `names` that `text` spells, if any. */
export function findName(text: string, names: readonly string[]): string | undefined {
  return names.includes(text) ? text : names.find((name) => fold(name) === fold(text));
}

/** A value as an error message quotes it. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** An error for a name that is not among `names`. It offers the near one, or else all. */
export function unknownName(kind: string, text: string, names: readonly string[]): RangeError {
  const typed = fold(text.slice(0, 60));
  const near = closest(typed, names.map(fold));
  const isNear = distance(typed, near) <= Math.max(1, Math.floor(near.length / 3));
  const guess = isNear ? `: did you mean ${quote(findName(near, names))}?` : '.';
  return new RangeError(`unknown ${kind} ${quote(text)}${guess} Use one of ${names.join(', ')}`);
}
