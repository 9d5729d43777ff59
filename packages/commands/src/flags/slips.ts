import { findName, readNumber, readSyncWord } from '@selora/dsp/spelling';

/** Says what is odd about a value that is legal, and probably not what was meant. */
type Slip = (text: string, command: string) => string | undefined;

/** The sync words that people know by their hexadecimal digits. */
const KNOWN_SYNC_WORDS = ['12', '34'];

/** A number below `leastHz`, with no prefix, has probably lost the prefix that `meant` gives. */
function lostPrefix(leastHz: number, meant: (value: number) => 'k' | 'M' | 'G'): Slip {
  return (text) => {
    const items = text.split(/[,;:]/).map((item) => readNumber(item) ?? 0);
    const value = items.find((item) => item !== 0 && Math.abs(item) < leastHz);
    if (value === undefined) return undefined;
    const prefix = meant(Math.abs(value));
    return `is read as ${value} Hz; for ${value} ${prefix}Hz, write ${value}${prefix}`;
  };
}

/** `-8,5` is two values. A list in even steps, such as `0,5,10`, is surely meant as one. */
function decimalComma(text: string): string | undefined {
  const values = text.split(',').map((item) => readNumber(item, 'dB') ?? Number.NaN);
  const steps = new Set(values.slice(1).map((value, i) => value - values[i]));
  if (values.length > 2 && steps.size === 1) return undefined;
  const halves = /(?:^|[,:])([-\u2212\u2013]\d+|[1-9]\d*),(5|25|75)(?=$|[,:]| ?dB)/i;
  const [, whole, part] = halves.exec(text) ?? /^(-\d+),([1-9])$/.exec(text) ?? [];
  return (
    whole && `is read as a list, with ${whole} and ${part}; for one value, write ${whole}.${part}`
  );
}

const radioFrequency = lostPrefix(1e6, (value) => (value < 10 ? 'G' : value < 1e4 ? 'M' : 'k'));

/** By the name of the flag, in whichever command has it. */
const SLIPS: Record<string, Slip> = {
  bandwidth: lostPrefix(2000, (value) => (value < 2 ? 'M' : 'k')),
  'sample-rate': lostPrefix(4000, (value) => (value < 40 ? 'M' : 'k')),
  offset: lostPrefix(1000, (value) => (value < 10 ? 'M' : 'k')),
  frequency: radioFrequency,
  carrier: radioFrequency,
  snr: decimalComma,
  ebn0: decimalComma,
  'sync-word': (text) =>
    KNOWN_SYNC_WORDS.includes(text.trim())
      ? `is read as decimal, 0x${readSyncWord(text)?.toString(16).padStart(2, '0')}; the usual one is 0x${text.trim()}`
      : undefined,
  output: (text, command) =>
    ['simulate', 'merge'].includes(command) && /\.(png|svg|pdf)$/i.test(text)
      ? `gets the result as JSON; for a figure, write --plot ${text}`
      : undefined,
};

/** The warning for a flag's value that is taken literally, though something else was probably meant. */
export function findSlip(name: string, text: string, command: string): string | undefined {
  const warning = Object.hasOwn(SLIPS, name) ? SLIPS[name](text, command) : undefined;
  return warning && `warning: --${name} ${text} ${warning}`;
}

/** The same for the keys of a scenario file, which are the flags' names, with or without a unit. */
export function listSlipsIn(path: string, scenario: object): string[] {
  return Object.entries(scenario).flatMap(([key, value]) => {
    const name = findName(key.replace(/(hz|db)$/i, ''), Object.keys(SLIPS));
    const isTyped = typeof value === 'string' || typeof value === 'number';
    const warning = name && isTyped && SLIPS[name](String(value), '');
    return warning ? `warning: ${path}: ${key} ${value} ${warning}` : [];
  });
}
