/** Control codes, line separators, and the marks that reorder the text around them. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** The text with everything that a terminal would obey written as an escape, such as `\x1b`. */
export function safeText(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const hex = character.charCodeAt(0).toString(16);
    return hex.length <= 2 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`;
  });
}

/** Prints one line of results, made safe, to standard output. */
export function printLine(line = ''): void {
  process.stdout.write(`${safeText(line)}\n`);
}

/** Prints one line of progress or warning, made safe, to standard error. */
export function printNote(line: string): void {
  // On a terminal, a progress bar may hold the line.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${safeText(line)}\n`);
}

/** Prints a value to standard output as JSON that is safe on a terminal; one line by default. */
export function printJson(value: unknown, indent = 0): void {
  const json = JSON.stringify(value, null, indent).replace(UNSAFE, (character) =>
    character === '\n' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  process.stdout.write(`${json}\n`);
}
