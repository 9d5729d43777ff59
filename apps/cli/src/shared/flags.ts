import { InvalidArgumentError } from '@commander-js/extra-typings';

/** Turns the text of a flag into its value, or throws with what is legal. */
export type Parser<Value> = (text: string) => Value;

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** NaN unless the text is a decimal number. The minus sign of typeset text counts as a hyphen. */
function toNumber(text: string): number {
  const plain = text.trim().replaceAll('−', '-');
  return DECIMAL.test(plain) ? Number(plain) : Number.NaN;
}

function refuse(expected: string): never {
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

/** A finite number, within limits if they are given. */
export function numberIn(min = -Number.MAX_VALUE, max = Number.MAX_VALUE): Parser<number> {
  const lower = min > -Number.MAX_VALUE ? ` from ${min}` : '';
  const upper = max < Number.MAX_VALUE ? ` to ${max}` : '';
  return (text) => {
    const value = toNumber(text);
    return value >= min && value <= max ? value : refuse(`a number${lower}${upper}`);
  };
}

/** A whole number, also written as `1e6` or `0x34`. */
export function integerIn(min: number, max = Number.MAX_SAFE_INTEGER): Parser<number> {
  const range = max < Number.MAX_SAFE_INTEGER ? `from ${min} to ${max}` : `of at least ${min}`;
  return (text) => {
    const value = /^0x[\da-f]+$/i.test(text) ? Number(text) : toNumber(text);
    const isLegal = Number.isInteger(value) && value >= min && value <= max;
    return isLegal ? value : refuse(`an integer ${range}`);
  };
}

/** A frequency of either sign: `125000`, `125k`, `-2.4M` or `125kHz`. */
export function hertz(text: string): number {
  const [, digits = '', prefix = ''] = /^(.*?)([kmg]?)(hz)?$/i.exec(text.trim()) ?? [];
  const scale = prefix === '' ? 1 : 1000 ** ('kmg'.indexOf(prefix.toLowerCase()) + 1);
  // Rounding keeps 1.024M from becoming 1024000.0000000001.
  const value = Number((toNumber(digits) * scale).toPrecision(15));
  return Number.isFinite(value) ? value : refuse('hertz, such as 125000, 125k or 2.4M');
}

/** A bandwidth or a sample rate. */
export function positiveHertz(text: string): number {
  const value = hertz(text);
  return value > 0 ? value : refuse('more than 0 Hz');
}

/** One of some names, in any letter case. */
export function oneOf<const Name extends string>(names: readonly Name[]): Parser<Name> {
  return (text) =>
    names.find((name) => name.toLowerCase() === text.trim().toLowerCase()) ??
    refuse(`one of ${names.join(', ')}`);
}

/** Values separated by commas. */
export function listOf<Value>(parse: Parser<Value>): Parser<Value[]> {
  return (text) => text.split(',').map((item) => parse(item));
}

/** A list of integers within limits, whose items may also be `FROM:TO`. */
export function integersIn(min: number, max: number): Parser<number[]> {
  return (text) =>
    text.split(',').flatMap((item) => {
      const [from, to = from, ...rest] = item.split(':').map((end) => integerIn(min, max)(end));
      if (to < from || rest.length > 0) refuse(`FROM:TO, such as ${min}:${max}`);
      return Array.from({ length: to - from + 1 }, (_, i) => from + i);
    });
}

/** The end of a command's help: `command.addHelpText('after', examples('selora ...'))`. */
export function examples(...commands: string[]): string {
  return `\nExample${commands.length > 1 ? 's' : ''}:\n${commands.map((c) => `  ${c}`).join('\n')}`;
}
