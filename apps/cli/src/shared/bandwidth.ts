import { withUnit } from '@selora/commands';
import { chipBandwidthHz } from '@selora/modem';
import { printNote } from './terminal.js';

interface BandwidthFlags {
  readonly exactBandwidth?: boolean;
  readonly sampleRate?: number;
}

/** The bandwidth of the chip whose data sheet prints `typedHz`, with a note where they differ. */
export function bandwidthToSend(typedHz: number, flags: BandwidthFlags): number {
  const chipHz = chipBandwidthHz(typedHz);
  if (flags.exactBandwidth || chipHz === typedHz) return typedHz;
  const [typed, chip] = [typedHz, chipHz].map((value) => withUnit(value, 'Hz'));
  if (chipHz > (flags.sampleRate ?? chipHz)) {
    printNote(`warning: a chip's ${typed} is really ${chip}, which this sample rate cannot hold`);
    return typedHz;
  }
  printNote(`a chip's ${typed} is really ${chip}, which is used; --exact-bandwidth keeps yours`);
  return chipHz;
}
