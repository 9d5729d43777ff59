import type { PhaseLaw } from '@selora/dsp';
import type { CodingRate, LowSfForm } from '@selora/modem';

/** One frame, with all that the receiver found out about it. */
export interface ReceivedFrame {
  /** The bytes. Of a truncated frame, those that arrived. */
  readonly payload: Uint8Array;
  /** `none` if the frame carries no CRC. A truncated frame is never `ok`. */
  readonly crc: 'ok' | 'bad' | 'none';
  /** Whether a frame with no CRC fits its code so badly that its bytes may well be wrong. */
  readonly doubtful: boolean;
  /** Why the payload was not read, though the header was. The payload is empty, and `crc` is `bad`. */
  readonly unsupported?: 'long interleaving';
  /** Whether the samples ended before the frame did. */
  readonly truncated: boolean;
  /** The payload's length in bytes as the header gives it; null if it was cut off or not found. */
  readonly length: number | null;
  readonly sf: number;
  readonly bandwidthHz: number;
  /** Null if the header was cut off, or if there is none and nothing else tells. */
  readonly codingRate: CodingRate | null;
  readonly implicitHeader: boolean;
  /** Only at SF5 and SF6. */
  readonly lowSfForm?: LowSfForm;
  readonly ldro: boolean;
  /** K: 1 for standard LoRa. */
  readonly overlap: number;
  readonly phaseLaw: PhaseLaw;
  /** Set if the frame announced it. Its SNR and power are then those of the whole signal. */
  readonly envelope?: 'constant';
  readonly syncWord: number;
  /** How many up-chirps were seen before the sync word. */
  readonly preambleLength: number;
  readonly invertIq: boolean;
  /** One chirp's power over the noise power inside the bandwidth. It may read low above 20 dB. */
  readonly snrDb: number;
  /** One chirp's power, where 0 dB is a sample of magnitude 1. */
  readonly powerDb: number;
  /** The searched channel that held the frame. Its centre is at `offsetHz + cfoHz`. */
  readonly offsetHz: number;
  readonly cfoHz: number;
  /** Positive if the transmitter's clock is fast, which makes its symbols short. */
  readonly clockPpm: number;
  /** Where the preamble starts, counted from the first sample pushed. */
  readonly startSample: number;
  /** How many samples the frame covers. */
  readonly sampleCount: number;
}

/** Whether a frame is whole, and neither its CRC nor its fit to the code speaks against it. */
export function isSound({ truncated, crc, doubtful }: ReceivedFrame): boolean {
  return !truncated && crc !== 'bad' && !doubtful;
}
