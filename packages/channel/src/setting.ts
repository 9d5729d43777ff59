import { describeValue } from '@selora/dsp';

interface Described<Key extends string> {
  /** Its name in a spec or a scenario file. */
  readonly key: Key;
  /** Its name on the command line, such as `--doppler`. */
  readonly flag: string;
  /** Its name in a table, a legend or a message. */
  readonly label: string;
  readonly unit?: string;
  readonly description: string;
  /** The value that holds when it is left out. With none, leaving it out turns it off. */
  readonly fallback?: number | string;
  /** The key, and the values of it, without which this one means nothing and is refused. */
  readonly needs?: {
    readonly key: string;
    readonly values?: readonly string[];
    readonly isIgnoredWithout?: boolean;
  };
  /** The power of the signal that it is set against, which must then be known. */
  readonly refersTo?: 'chirpPower' | 'meanPower';
  /** It suits a recording. A simulator sets it itself, or has no use for it. */
  readonly isForFiles?: boolean;
}

interface NumberRange {
  readonly kind: 'number';
  readonly min: number;
  readonly max: number;
  readonly integer?: boolean;
}

interface Choices {
  /** `taps` is one of the choices, or a list of taps. */
  readonly kind: 'choice' | 'taps';
  readonly choices: readonly string[];
}

/** One key of a channel spec, as plain data from which schemas, flags and legends are made. */
export type Setting<Key extends string = string> = Described<Key> & (NumberRange | Choices);

/** Throws a RangeError that states what is legal, unless the value is. */
export function requireSetting(setting: Setting, value: unknown): void {
  let legal: string;
  if (setting.kind === 'number') {
    const { min, max, integer, unit } = setting;
    const isInRange = typeof value === 'number' && value >= min && value <= max;
    if (isInRange && (!integer || Number.isInteger(value))) return;
    const range = Number.isFinite(max) ? `from ${min} to ${max}` : `at least ${min}`;
    legal = `${integer ? 'an integer ' : ''}${range}${unit ? ` ${unit}` : ''}`;
  } else {
    const takesTaps = setting.kind === 'taps';
    if (setting.choices.includes(value as string) || (takesTaps && Array.isArray(value))) return;
    legal = `one of ${setting.choices.join(', ')}${takesTaps ? ', or a list of taps' : ''}`;
  }
  throw new RangeError(`the ${setting.label} must be ${legal}, got ${describeValue(value)}`);
}
