import { unknownName } from '@selora/dsp/spelling';
import type { Notify } from '../text/notify.js';
import { FlagError, type Parser } from './parsers.js';
import { findSlip } from './slips.js';

/** A flag as its help shows it, such as `-k, --overlap <list>`; what it means; and its reader. */
export type Flag = readonly [usage: string, help: string, parse?: Parser<unknown>];

/** Flags that stand together, in the help and in a form. */
export interface FlagGroup {
  readonly title: string;
  readonly flags: readonly Flag[];
}

/** Flags as they were typed, by their long names without the dashes. A switch has no text. */
export type TypedFlags = Readonly<Record<string, string>>;

export function nameOfFlag([usage]: Flag): string {
  return usage.replace(/^.*--| .*$/g, '');
}

/** Those of some flags that have these names, which are separated by spaces, in their order. */
export function flagsNamed(flags: readonly Flag[], names: string): Flag[] {
  return names.split(' ').flatMap((name) => flags.filter((flag) => nameOfFlag(flag) === name));
}

export function isSwitch([usage]: Flag): boolean {
  return !usage.includes('<');
}

/** What the command line would make of these flags, with the same warnings and errors. */
export function readFlags(
  typed: TypedFlags,
  flags: readonly Flag[],
  notify: Notify,
): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [name, text] of Object.entries(typed)) {
    const flag = flags.find((each) => nameOfFlag(each) === name);
    if (flag === undefined) throw unknownName('setting', name, flags.map(nameOfFlag));
    const key = name.replace(/^no-/, '').replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    values[key] = readFlag(flag, text);
    const warning = findSlip(name, text, '');
    if (warning) notify(warning);
  }
  return values;
}

function readFlag(flag: Flag, text: string): unknown {
  const [usage, , parse = String] = flag;
  if (isSwitch(flag)) {
    if (text !== '') throw new RangeError(`option '${usage}' takes no value`);
    return !usage.startsWith('--no-');
  }
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof FlagError)) throw error;
    throw new RangeError(`option '${usage}' argument '${text}' is invalid. ${error.message}`);
  }
}

/** The flags as words of a command line. */
export function flagWords(typed: TypedFlags): string[] {
  return Object.entries(typed).flatMap(([name, text]) =>
    text === '' ? [`--${name}`] : [`--${name}`, text],
  );
}
