// Checks for the arguments of public functions. Each throws an error that names the argument, says
// what is legal and quotes what it got.

const MAX_QUOTED_CHARACTERS = 40;

/** A value as an error quotes it. Text has quotation marks, so that "7" does not read as 7. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') {
    const isLong = value.length > MAX_QUOTED_CHARACTERS;
    return JSON.stringify(isLong ? `${value.slice(0, MAX_QUOTED_CHARACTERS)}...` : value);
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  return kind === 'Object' ? 'an object' : `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

/** Throws a RangeError that states the legal range, unless `value` is an integer inside it. */
export function requireInteger(name: string, value: number, min: number, max: number): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new RangeError(
      `${name} must be an integer from ${min} to ${max}, got ${describeValue(value)}`,
    );
  }
}

/** Throws a RangeError unless `value` is a whole number of things: 0, 1, 2 and so on. */
export function requireCount(name: string, value: number): void {
  if (!Number.isSafeInteger(value) || value < 0) {
    throw new RangeError(`${name} must be an integer of 0 or more, got ${describeValue(value)}`);
  }
}

/** Throws a RangeError unless `value` is a finite number, inside the limits if any are given. */
export function requireNumber(name: string, value: number, min = -Infinity, max = Infinity): void {
  if (Number.isFinite(value) && value >= min && value <= max) return;
  let legal = `a number from ${min} to ${max}`;
  if (max === Infinity) legal = `a finite number${min === -Infinity ? '' : ` of ${min} or more`}`;
  throw new RangeError(`${name} must be ${legal}, got ${describeValue(value)}`);
}

/** Throws a RangeError unless `value` is a finite number above 0. */
export function requirePositive(name: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) {
    throw new RangeError(`${name} must be a finite number above 0, got ${describeValue(value)}`);
  }
}

/** Throws a RangeError that lists the legal values, unless `value` is one of them. */
export function requireOneOf(name: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) {
    const given = typeof value === 'string' ? value : describeValue(value);
    throw new RangeError(`${name} must be one of ${choices.join(', ')}, got ${given}`);
  }
}

/** Text whose truth in JavaScript is what it says. A received frame's `crc` is `ok`. */
const SWITCH_TEXT = /^(true|on|yes|ok|1|)$/i;

/** Throws a TypeError for a switch given as an object, or as text such as "false" or "off". */
export function requireSwitch(name: string, value: boolean | undefined): void {
  const given: unknown = value;
  if (typeof given === 'string' ? !SWITCH_TEXT.test(given) : given instanceof Object) {
    throw new TypeError(`${name} must be true or false, got ${describeValue(value)}`);
  }
}
