// The flags that several commands have.
import { Option } from '@commander-js/extra-typings';
import { integerIn, oneOf } from '@selora/commands';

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

export function threadsOption() {
  const help = 'worker threads (default: one a core)';
  return new Option('--threads <count>', help).argParser(integerIn(1, 256));
}
