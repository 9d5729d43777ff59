import type { CodingRate } from '@selora/modem';
import type { ReceiverOptions } from '@selora/receiver';
import type { LdroFlag } from '../flags/recording-flags.js';

/** The values of `decode`'s flags. Of its outputs, only the notes need to know. */
export interface DecodeFlags
  extends Pick<ReceiverOptions, 'scan' | 'syncWord' | 'invertIq' | 'cancel' | 'effort'> {
  readonly format?: string;
  readonly sampleRate?: number;
  readonly frequency?: number;
  readonly startTime?: number;
  readonly sf?: readonly number[];
  readonly bandwidth?: readonly number[];
  readonly offset?: readonly number[];
  readonly ldro?: LdroFlag;
  readonly implicitHeader?: boolean;
  readonly length?: number;
  readonly codingRate?: CodingRate;
  readonly crc?: boolean;
  readonly payloadOut?: string;
  readonly pcap?: string;
  /** Its file, or true if it is shown. */
  readonly spectrogram?: string | true;
}
