import {
  findName,
  readCodingRate,
  readNumber,
  readNumbers,
  readSyncWord,
  readTime,
  type Unit,
} from '@selora/dsp/spelling';

/** Turns the text of a flag into its value, or throws with what is legal. */
export type Parser<Value> = (text: string) => Value;

/** A value that a flag does not take. By these two fields, Commander puts the flag before it. */
export class FlagError extends RangeError {
  readonly code = 'commander.invalidArgument';
  readonly exitCode = 1;
}

/** No flag takes a longer list; each command has its own, lower limit. */
const MAX_LIST = 10_000;

function refuse(expected: string): never {
  throw new FlagError(`Expected ${expected}.`);
}

/** A finite number, within limits if they are given. Its `unit` may be typed with it. */
export function numberIn(
  min = -Number.MAX_VALUE,
  max = Number.MAX_VALUE,
  unit?: Unit,
): Parser<number> {
  const lower = min > -Number.MAX_VALUE ? ` from ${min}` : '';
  const upper = max < Number.MAX_VALUE ? ` to ${max}` : '';
  return (text) => {
    const value = readNumber(text, unit) ?? Number.NaN;
    return value >= min && value <= max ? value : refuse(`a number${lower}${upper}`);
  };
}

/** A whole number, also written as `1e6` or `0x34`. */
export function integerIn(min: number, max = Number.MAX_SAFE_INTEGER, unit?: Unit): Parser<number> {
  const range = max < Number.MAX_SAFE_INTEGER ? `from ${min} to ${max}` : `of at least ${min}`;
  return (text) => {
    const value = readNumber(text, unit) ?? Number.NaN;
    const isLegal = Number.isInteger(value) && value >= min && value <= max;
    return isLegal ? value : refuse(`an integer ${range}`);
  };
}

/** A frequency of either sign: `125000`, `125k`, `-2.4M`, `125kHz` or `2.4Msps`. */
export function hertz(text: string): number {
  return readNumber(text, 'Hz') ?? refuse('hertz, such as 125000, 125k or 2.4M');
}

/** A bandwidth or a sample rate. */
export function positiveHertz(text: string): number {
  const value = hertz(text);
  return value > 0 ? value : refuse('more than 0 Hz');
}

export function codingRate(text: string): NonNullable<ReturnType<typeof readCodingRate>> {
  return readCodingRate(text) ?? refuse('one of 4/5, 4/6, 4/7, 4/8');
}

export function syncWord(text: string): number {
  return readSyncWord(text) ?? refuse("an integer from 0 to 255, or an SX126x's form, as 0x3444");
}

/** Milliseconds since 1970, within the years that a pcap file can hold. */
export function time(text: string): number {
  const timeMs = readTime(text) ?? -1;
  const isLegal = timeMs >= 0 && timeMs < Date.UTC(2106, 0);
  return isLegal ? timeMs : refuse('a time from 1970 to 2105, such as 2024-01-31T12:00:00Z');
}

/** An amplitude as a part of full scale: `0.5`, `50%`, or in decibels, `-6dB` or `-6`. */
export function level(text: string): number {
  const share = readNumber(text, 'share') ?? 0;
  const value = share > 0 ? share : 10 ** ((readNumber(text.replace(/fs$/i, ''), 'dB') ?? 1) / 20);
  const isLegal = value > 0 && value <= 1 && readNumber(text) !== 0;
  return isLegal ? value : refuse('more than 0 and up to 1, such as 0.5, or up to 0 dB, as -6dB');
}

/** One of some names, in any letter case. */
export function oneOf<const Name extends string>(names: readonly Name[]): Parser<Name> {
  return (text) => findName(text, names) ?? refuse(`one of ${names.join(', ')}`);
}

/** Values separated by commas. */
export function listOf<Value>(parse: Parser<Value>): Parser<Value[]> {
  return (text) => text.split(',').map((item) => parse(item));
}

/** Numbers separated by commas, whose items may also be ranges. `parse` checks each value. */
export function rangesOf(parse: Parser<number>, unit?: Unit): Parser<number[]> {
  return (text) => {
    let items: (number | string)[];
    try {
      items = readNumbers(text, { name: 'The list', unit, maxCount: MAX_LIST });
    } catch (error) {
      throw new FlagError(`${(error as Error).message}.`);
    }
    return items.map((item) => parse(String(item)));
  };
}

/** A list of integers within limits, whose items may also be `FROM:TO` or `FROM-TO`. */
export function integersIn(min: number, max: number, unit?: Unit): Parser<number[]> {
  const parse = rangesOf(integerIn(min, max), unit);
  return (text) => {
    // `7:8:9` is a range of one value, which nobody means.
    const isOvershot = (item: string): boolean => /:.*:/.test(item) && parse(item).length === 1;
    return text.split(',').some(isOvershot)
      ? refuse(`FROM:TO, such as ${min}:${max}`)
      : parse(text);
  };
}

/** The end of a command's help: `command.addHelpText('after', examples('selora ...'))`. */
export function examples(...commands: string[]): string {
  return `\nExample${commands.length > 1 ? 's' : ''}:\n${commands.map((c) => `  ${c}`).join('\n')}`;
}
