import { safeJson, safeText } from '@selora/commands';

/** For a terminal that does not know its size. */
const USUAL_COLUMNS = 80;

/** How many characters fit on a line. Only a terminal sets a limit. */
export function terminalWidth(stream: NodeJS.WriteStream = process.stdout): number {
  return stream.isTTY ? stream.columns || USUAL_COLUMNS : Number.POSITIVE_INFINITY;
}

/** Joins pieces into lines of at most `width`. Only a piece that is longer than a line is cut. */
function fill(pieces: readonly string[], gap: string, width: number, indent = ''): string {
  const lines = [pieces[0] ?? ''];
  for (const piece of pieces.slice(1)) {
    const joined = `${lines.at(-1)}${gap}${piece}`;
    if (joined.length <= width) lines[lines.length - 1] = joined;
    else lines.push(indent + piece);
  }
  return lines.join('\n');
}

function fillWords(text: string, stream: NodeJS.WriteStream): string {
  const width = terminalWidth(stream);
  return text.length <= width ? text : fill(text.split(' '), ' ', width);
}

/** Prints one line of results, made safe, to standard output. A terminal gets it in whole words. */
export function printLine(line = ''): void {
  process.stdout.write(`${fillWords(safeText(line), process.stdout)}\n`);
}

/**
 * Prints one line of fields, made safe, to standard output. On a terminal it is broken between
 * fields, and a field that is longer than a line goes on in the next, with nothing left out.
 */
export function printFields(fields: readonly string[], margin = ''): void {
  const width = terminalWidth();
  const indent = margin || '  ';
  // An even count keeps the two digits of a byte together.
  const room = Math.max(2, 2 * Math.floor((width - indent.length) / 2));
  const pieces = fields.map(safeText).flatMap((field) => {
    return field.length <= room ? field : (field.match(new RegExp(`.{1,${room}}`, 'gu')) ?? []);
  });
  process.stdout.write(`${fill([margin + pieces[0], ...pieces.slice(1)], '  ', width, indent)}\n`);
}

/** How long {@link gatherOutput} keeps a line back at most. */
const GATHER_MS = 100;

/**
 * Until the returned function is called, writes the lines for a pipe a few at a time. Waking its
 * reader for each costs as much as a tenth of decoding a short frame.
 */
export function gatherOutput(): () => void {
  const { stdout } = process;
  if (stdout.isTTY) return () => {};
  stdout.cork();
  const timer = setInterval(() => {
    stdout.uncork();
    stdout.cork();
  }, GATHER_MS);
  return () => {
    clearInterval(timer);
    stdout.uncork();
  };
}

/** Prints one line of progress or warning, made safe, to standard error. */
export function printNote(line: string): void {
  // On a terminal, a progress bar may hold the line.
  const wipe = process.stderr.isTTY ? '\r\x1b[K' : '';
  process.stderr.write(`${wipe}${fillWords(safeText(line), process.stderr)}\n`);
}

/** Prints a value to standard output as JSON that is safe on a terminal; one line by default. */
export function printJson(value: unknown, indent = 0): void {
  process.stdout.write(`${safeJson(value, indent)}\n`);
}
