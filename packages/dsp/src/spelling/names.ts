import { closest, distance } from 'fastest-levenshtein';

const MAX_QUOTED = 60;

/** A name without its letter case and separators: `min-errors` and `minErrors` are one name. */
export function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\p{Pd}]/gu, '');
}

/** The one of `names` that `text` spells, if any. */
export function findName<Name extends string>(
  text: string,
  names: readonly Name[],
): Name | undefined {
  return names.find((name) => name === text) ?? names.find((name) => fold(name) === fold(text));
}

/** The one of `names` that `text` misses by a letter, or by a third of its letters, if any. */
export function nearName<Name extends string>(
  text: string,
  names: readonly Name[],
): Name | undefined {
  if (names.length === 0) return undefined;
  const typed = fold(text.slice(0, MAX_QUOTED));
  const near = closest(typed, names.map(fold));
  const isNear = distance(typed, near) <= Math.max(1, Math.floor(near.length / 3));
  return isNear ? findName(near, names) : undefined;
}

/** A value as an error message quotes it. */
export function quote(value: unknown): string {
  let text: string;
  try {
    text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
  } catch {
    return typeof value === 'bigint' ? `${value}n` : 'a value that is nested too deeply';
  }
  return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED - 3)}...` : text;
}

/** An error for a name that is not among `names`. It offers the near one, or else all. */
export function unknownName(kind: string, text: string, names: readonly string[]): RangeError {
  const near = nearName(text, names);
  const guess = near === undefined ? '.' : `: did you mean ${quote(near)}?`;
  return new RangeError(`unknown ${kind} ${quote(text)}${guess} Use one of ${names.join(', ')}`);
}
