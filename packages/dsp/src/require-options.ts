import { distance } from 'fastest-levenshtein';
import { describeValue } from './require.js';
import { fold } from './spelling/names.js';

/** What papers, data sheets and other programs call our options, in lower case and without units. */
const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  sf: ['spreadingfactor'],
  overlap: ['k', 'overlapfactor'],
  bandwidth: ['bw'],
  codingrate: ['cr', 'coderate'],
  samplerate: ['fs', 'samprate', 'samplingrate'],
  sampleperchip: ['oversampling', 'osf'],
  phaselaw: ['law'],
  ldro: ['lowdatarate', 'lowdatarateoptimize'],
  syncword: ['sync'],
  preamblelength: ['preamble'],
  implicitheader: ['implicit', 'explicitheader'],
  crc: ['hascrc', 'usecrc', 'crcon'],
  noisepower: ['noisevariance', 'sigma2'],
};

/** The unit that ends a name, as in `snrDb`, `delay_ms` or `lengthChips`. */
const UNIT =
  /(?<=.)(?:Db|dB|[kKMG]?Hz|Khz|Mhz|Seconds|Ms|Samples?|Chips|Symbols|Bytes|Turns|Ppm|_(?:db|[kmg]?hz|s|ms|seconds|samples?|chips|symbols|bytes|turns|ppm))$/;

/** Shorter names lie too close to other words for one wrong letter to mean a slip. */
const MIN_LETTERS_FOR_A_SLIP = 5;

/** A name without its letter case, separators, unit and plural. */
function stem(name: string): string {
  return fold(name.replace(UNIT, '').replace(/(?<=..)s(?=[A-Z_]|$)/g, ''));
}

/** One letter wrong, missing or extra, or two letters swapped. */
function isSlip(typed: string, name: string): boolean {
  if (name.length < MIN_LETTERS_FOR_A_SLIP) return false;
  const edits = distance(typed, name);
  return edits <= 1 || (edits === 2 && [...typed].sort().join() === [...name].sort().join());
}

function isNearMiss(key: string, name: string): boolean {
  if (fold(key) === fold(name) || stem(key) === stem(name)) return true;
  return OTHER_NAMES[stem(name)]?.includes(stem(key)) || isSlip(fold(key), fold(name));
}

/** For each list of names, what each stray key nearly spells. Callers may be in a loop. */
const nearNames = new WeakMap<readonly string[], Map<string, string[]>>();

function findNearNames(key: string, names: readonly string[]): string[] {
  const known = nearNames.get(names) ?? new Map<string, string[]>();
  const near = known.get(key) ?? names.filter((name) => isNearMiss(key, name));
  nearNames.set(names, known.set(key, near));
  return near;
}

/**
 * Throws a TypeError if `options` is not an object, or has a near miss of an option that it leaves
 * unset: `snr` for `snrDb`, `K` for `overlap`, `sample_rate` for `sampleRateHz`. Unrelated keys are
 * ignored, so that one object can be handed to several functions.
 *
 * @param owner The function or class, for the message.
 * @param names Its options. Keep the list in a constant, and the verdicts are remembered.
 * @param unrelated Keys that look like near misses, but come with objects that are passed whole.
 */
export function requireOptions<Options extends object>(
  owner: string,
  options: Options | undefined,
  names: readonly (keyof NoInfer<Options> & string)[],
  unrelated: readonly string[] = [],
): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`${owner} takes its options as an object, got ${describeValue(options)}`);
  }
  const values = options as Record<string, unknown>;
  for (const key in values) {
    if ((names as readonly string[]).includes(key)) continue;
    if (values[key] === undefined || unrelated.includes(key)) continue;
    const near = findNearNames(key, names);
    if (near.length > 0 && near.every((name) => values[name] === undefined)) {
      throw new TypeError(
        `${owner} has no option ${describeValue(key)}: did you mean ${near.join(' or ')}?`,
      );
    }
  }
}
