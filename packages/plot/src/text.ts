/** The height of text on a screen, in pixels of 1/96 inch, like every length in a figure. */
export const FONT_SIZE = 12;
/** From one line of text to the next, in font sizes. */
export const LINE_SPACING = 1.2;

/** Arimo's advance widths, in font sizes, rounded up. Helvetica and Arial have the same. */
const WIDTHS: readonly (readonly [number, RegExp])[] = [
  [0, /\p{Mark}/u],
  [0.23, /['ijl]/],
  [0.28, /[ !,./:;I[\\\]ft|]/],
  [0.39, /[-()`r{}"*]/],
  [0.5, /[\^Jcksvxyz]/],
  [0.56, /[#$0-9?L_abdeghnopqu]/],
  [0.62, /[+<=>~FTZ−]/],
  [0.67, /[&ABEKPSVXY]/],
  [0.73, /[CDHNRUw]/],
  [0.84, /[GOQMm]/],
  [1.02, /[%W@]/],
  [0.78, /\p{Lu}/u],
  [0.62, /\p{Ll}/u],
];

/** How wide a text is, erring wide. There is no canvas to measure it on. */
export function textWidth(text: string, fontSize = FONT_SIZE): number {
  let width = 0;
  for (const character of text) width += WIDTHS.find(([, set]) => set.test(character))?.[0] ?? 1;
  return Math.ceil(width * fontSize);
}

/** `text` as lines that each fit in `width`. They break at spaces, else hyphens, else anywhere. */
export function wrapText(text: string | undefined, width: number, fontSize: number): string[] {
  const lines: string[] = [];
  const fits = (line: string): boolean => textWidth(line, fontSize) <= width;
  // "K = 6" and "3 dB" read badly across two lines.
  for (const word of text?.trim().split(/(?<![\s=])\s+(?![\s=]|dB\b|Hz\b)/) ?? []) {
    const pieces = (fits(word) ? [word] : word.split(/(?<=-)/)).flatMap((part) =>
      fits(part) ? part : (part.match(/\P{Mark}\p{Mark}*|\p{Mark}+/gu) ?? []),
    );
    for (const [index, piece] of pieces.entries()) {
      const longer = `${lines.at(-1)}${index === 0 ? ' ' : ''}${piece}`;
      if (lines.length > 0 && fits(longer)) lines[lines.length - 1] = longer;
      else if (piece !== '') lines.push(piece);
    }
  }
  return lines;
}
