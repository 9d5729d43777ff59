// How a figure looks, for every command that is there to draw one.
import { Command, InvalidArgumentError } from '@commander-js/extra-typings';
import { numberIn, oneOf } from '@selora/commands';
import { findName, readNumber } from '@selora/dsp/spelling';
import type { FigureSize, LegendPlace } from '@selora/plot';

const PRESETS = ['screen', 'ieee-1col', 'ieee-2col'] as const satisfies FigureSize[];
const LEGEND_PLACES = [
  ...['auto', 'top-left', 'top-right', 'bottom-left', 'bottom-right'],
  ...['right', 'below', 'none'],
] as LegendPlace[];
const SCALES = ['linear', 'log'] as const;
const MM_PER_UNIT: Readonly<Record<string, number>> = { mm: 1, cm: 10, in: 25.4, pt: 25.4 / 72.27 };

/** A preset, or `WIDTH` or `WIDTHxHEIGHT` with a unit. */
function size(text: string): FigureSize {
  const preset = findName(text, PRESETS);
  if (preset !== undefined) return preset;
  const [, width, widthUnit, height, unit] =
    /^([\d.]+) ?(?:(mm|cm|in|pt)? ?[x×] ?([\d.]+) ?)?(mm|cm|in|pt)$/.exec(
      text.trim().toLowerCase(),
    ) ?? [];
  if (unit === undefined) {
    throw new InvalidArgumentError(
      `Expected ${PRESETS.join(', ')}, or a size in mm, cm, in or pt, such as 120mm or 3.5x2.5in.`,
    );
  }
  return {
    widthMm: Number(width) * MM_PER_UNIT[widthUnit ?? unit],
    heightMm: height === undefined ? undefined : Number(height) * MM_PER_UNIT[unit],
  };
}

/** `LOW:HIGH`, where either may be left out. */
function range(text: string): [number | undefined, number | undefined] {
  const ends = text.split(/[:,]/).map((end) => end.trim());
  const [low, high] = ends.map((end) => readNumber(end, 'dB') ?? readNumber(end, 'Hz'));
  if (ends.length !== 2 || [low, high].some((end, i) => end === undefined && ends[i] !== '')) {
    throw new InvalidArgumentError('Expected LOW:HIGH, such as -12:-6, 1e-5:1 or :0.1.');
  }
  return [low, high];
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** A command that draws a figure. Flags that are added to it come before those of the looks. */
export function createFigureCommand(name: string) {
  return new Command(name)
    .requiredOption('-o, --output <file>', 'the figure: .svg, .png, .pdf, or .tex for pgfplots')
    .optionsGroup('Looks:')
    .option(
      '--size <size>',
      `${PRESETS.join(', ')}, 120mm or 3.5x2.5in (default: ieee-1col for .pdf and .tex, else screen)`,
      size,
    )
    .option('--font-size <pt>', 'of the smallest text (default: 8 in print)', (text) =>
      numberIn(4, 40)(text.replace(/pt$/i, '')),
    )
    .option(
      '--font <file>',
      'a .ttf or .otf font for characters that Arimo lacks, in .pdf and .png',
    )
    .option(
      '--title <text>',
      'the title (default: on a screen, the settings that all curves share)',
    )
    .option('--x-title <text>', "the x axis's title")
    .option('--y-title <text>', "the y axis's title")
    .option('--x-range <low:high>', "the x axis's ends; either may be left out", range)
    .option('--y-range <low:high>', "the y axis's ends", range)
    .option('--x-scale <scale>', 'linear or log', oneOf(SCALES))
    .option('--y-scale <scale>', 'linear or log', oneOf(SCALES))
    .option('--legend <place>', LEGEND_PLACES.join(', '), oneOf(LEGEND_PLACES))
    .option(
      '--legend-text <text>',
      "the legend's next line; repeat it for each, with '' to drop one",
      repeated,
    )
    .optionsGroup('Options:');
}

export type FigureFlags = Omit<
  ReturnType<ReturnType<typeof createFigureCommand>['opts']>,
  'output'
>;
