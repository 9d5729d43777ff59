import { Option } from '@commander-js/extra-typings';
import { codingRate, integerIn, oneOf, positiveHertz } from '../shared/flags.js';

export const DEFAULT_BANDWIDTH_HZ = 125_000;

/** What `encode` writes unless told, and so what is assumed of a file that gives no rate. */
export const DEFAULT_SAMPLES_PER_CHIP = 4;

export type LdroFlag = 'auto' | 'on' | 'off';

export function ldroOf(flag: LdroFlag): boolean | undefined {
  return flag === 'auto' ? undefined : flag === 'on';
}

export function formatOption(whose: string) {
  const names = 'cf32, ci16, ci8, cu8, sc16q11 or any complex SigMF datatype';
  return new Option('--format <name>', `${whose} samples: ${names} (default: by the file)`);
}

export function sampleRateOption(otherwise: string) {
  const help = `samples a second, such as 2.4M (default: ${otherwise})`;
  return new Option('--sample-rate <hz>', help).argParser(positiveHertz);
}

export function ldroOption(automatic: string) {
  return new Option('--ldro <mode>', `low-data-rate optimisation: on, off, or auto (${automatic})`)
    .argParser(oneOf(['auto', 'on', 'off']))
    .default('auto');
}

export function codingRateOption() {
  const help = '4/5 (the default), 4/6, 4/7 or 4/8';
  return new Option('--coding-rate <rate>', help).argParser(codingRate);
}

export function exactBandwidthOption() {
  const help = "use the bandwidth as typed; by default 41.7k and the like stand for the chip's own";
  return new Option('--exact-bandwidth', help);
}

export function overlapOption() {
  return new Option('-k, --overlap <k>', 'chirps that start in one symbol time; 1 is standard LoRa')
    .argParser(integerIn(1, 64, 'K'))
    .default(1);
}

export function phaseLawOption() {
  return new Option('--phase-law <law>', 'the phases of overlapped chirps: paper or rotated')
    .argParser(oneOf(['paper', 'rotated']))
    .default('paper');
}

export function envelopeOption() {
  const help =
    'of overlapped chirps: linear; limited, for a low peak; or constant, for a saturated amplifier';
  return new Option('--envelope <name>', help)
    .argParser(oneOf(['linear', 'limited', 'constant']))
    .default('linear');
}

export function effortOption() {
  const help = 'of the search detector: fast, normal (the default) or thorough';
  return new Option('--effort <level>', help).argParser(oneOf(['fast', 'normal', 'thorough']));
}
