import { InvalidArgumentError } from 'commander';

/** Turns the text of a flag into its value, or throws with what is legal. */
export type Parser<Value> = (text: string) => Value;

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const MAX_RANGE_VALUES = 10_000;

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

/** A list whose items are numbers, `FROM:TO` or `FROM:STEP:TO`, with both ends included. */
export function rangeOf(parse: Parser<number>): Parser<number[]> {
  return (text) => text.split(',').flatMap((item) => expandRange(item, parse));
}

function expandRange(text: string, parse: Parser<number>): number[] {
  const parts = text.split(':');
  if (parts.length === 1) return [parse(text)];
  const from = parse(parts[0]);
  const to = parse(parts[parts.length - 1]);
  const step = parts.length === 2 ? 1 : toNumber(parts[1]);
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (parts.length > 3 || step === 0 || !(count >= 1)) {
    refuse('FROM:STEP:TO, with a step that leads from FROM to TO, such as -10:0.5:-6');
  }
  if (count > MAX_RANGE_VALUES) refuse(`at most ${MAX_RANGE_VALUES} values in a range`);
  return Array.from({ length: count }, (_, i) => parse((from + i * step).toFixed(9)));
}

/** The end of a command's help: `command.addHelpText('after', examples('selora ...'))`. */
export function examples(...commands: string[]): string {
  return `\nExample${commands.length > 1 ? 's' : ''}:\n${commands.map((c) => `  ${c}`).join('\n')}`;
}
