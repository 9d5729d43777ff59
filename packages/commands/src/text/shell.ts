/** No shell gives these a meaning. */
const BARE = /^[\w.,:+/-]+$/;
/** Nor these, between double quotes: not a POSIX shell, fish, PowerShell or cmd. */
const QUOTABLE = /^[\p{L}\p{N} _.,:;+/=()'-]+$/u;

/**
 * Words as a line that is safe to paste into any shell. Shells escape in different ways, so there is
 * none if a word would need escaping.
 */
export function shellLine(words: readonly string[]): string | undefined {
  if (!words.every((word) => QUOTABLE.test(word))) return undefined;
  return words.map((word) => (BARE.test(word) ? word : `"${word}"`)).join(' ');
}
