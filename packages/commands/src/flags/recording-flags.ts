import { codingRate, oneOf, positiveHertz } from './parsers.js';

export const DEFAULT_BANDWIDTH_HZ = 125_000;

/** What `encode` writes unless told, and so what is assumed of a file that gives no rate. */
export const DEFAULT_SAMPLES_PER_CHIP = 4;

export type LdroFlag = 'auto' | 'on' | 'off';

export function ldroOf(flag: LdroFlag): boolean | undefined {
  return flag === 'auto' ? undefined : flag === 'on';
}

export function formatFlag(whose: string) {
  const names = 'cf32, ci16, ci8, cu8, sc16q11 or any complex SigMF datatype';
  return ['--format <name>', `${whose} samples: ${names} (default: by the file)`] as const;
}

export function sampleRateFlag(otherwise: string) {
  const help = `samples a second, such as 2.4M (default: ${otherwise})`;
  return ['--sample-rate <hz>', help, positiveHertz] as const;
}

export function ldroFlag(automatic: string) {
  const help = `low-data-rate optimisation: on, off, or auto (${automatic})`;
  return ['--ldro <mode>', help, oneOf(['auto', 'on', 'off'])] as const;
}

export const CODING_RATE_FLAG = [
  '--coding-rate <rate>',
  '4/5 (the default), 4/6, 4/7 or 4/8',
  codingRate,
] as const;

export const EFFORT_FLAG = [
  '--effort <level>',
  'of the search detector: fast, normal (the default) or thorough',
  oneOf(['fast', 'normal', 'thorough']),
] as const;
