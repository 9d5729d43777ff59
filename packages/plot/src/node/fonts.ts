import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

export interface FontOptions {
  /** The bytes of a TrueType or OpenType font, for texts with characters that Arimo lacks. */
  readonly font?: Uint8Array;
  /** Is told of characters that no font has. They are drawn as boxes. */
  readonly notify?: (message: string) => void;
}

export function readFromPackage(path: string): Promise<Uint8Array<ArrayBuffer>> {
  return readFile(createRequire(import.meta.url).resolve(path));
}

export const OWN_FAMILY = 'Arimo';

/** The fonts that a figure needs, by family, and the figure with each text set in one that has it. */
export async function chooseFonts(
  svg: string,
  { font, notify }: FontOptions,
): Promise<{ svg: string; fonts: Map<string, Uint8Array> }> {
  const arimo = await readFromPackage('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf');
  const fonts = new Map<string, Uint8Array>([[OWN_FAMILY, arimo]]);
  if (font === undefined && notify === undefined) return { svg, fonts };

  const own = await openFont(arimo);
  const other = font && (await openFont(font));
  const missing = new Set<string>();
  const chosen = svg.replace(/(<text\b[^>]*font-family=")([^"]*)("[^>]*>)([^<]*)/g, (...found) => {
    const [whole, before, , after, text] = found as string[];
    const lacked = own.lacks(text);
    const isOther = other !== undefined && other.lacks(text).length < lacked.length;
    for (const character of isOther ? other.lacks(text) : lacked) missing.add(character);
    if (!isOther) return whole;
    fonts.set(other.family, other.bytes);
    return `${before}${other.family}${after}${text}`;
  });
  if (missing.size > 0) notify?.(`The font has no ${[...missing].join(' ')}: give one that has.`);
  return { svg: chosen, fonts };
}

async function openFont(bytes: Uint8Array) {
  const { create } = await import('fontkit');
  try {
    const font = create(bytes);
    if (!('hasGlyphForCodePoint' in font)) throw new RangeError('it is a collection of fonts');
    return {
      bytes,
      family: String(font.familyName).replace(/["'<>&,]/g, ''),
      lacks: (text: string): string[] =>
        [...text].filter((each) => !font.hasGlyphForCodePoint(each.codePointAt(0) as number)),
    };
  } catch (error) {
    const cause = (error as Error).message;
    throw new RangeError(`the font must be one TrueType or OpenType font: ${cause}`);
  }
}
