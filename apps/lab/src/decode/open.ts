import { DECODE_FLAGS, type Notify, readFlags, type TypedFlags } from '@selora/commands';
import type { DecodeFlags } from '@selora/commands/decode';
import { formatOptionsOf } from '@selora/commands/recording';
import { openFiles, type StoredRecording } from '@selora/iq';

export function readDecodeFlags(typed: TypedFlags, notify: Notify): DecodeFlags {
  return { ...readFlags(typed, Object.values(DECODE_FLAGS), notify), spectrogram: true };
}

export function openAsFlagged(
  files: readonly File[],
  flags: DecodeFlags,
  notify?: Notify,
): Promise<StoredRecording> {
  const { format, sampleRate: sampleRateHz, frequency: centreHz, startTime: timeMs } = flags;
  return openFiles(files, { ...formatOptionsOf(format), sampleRateHz, centreHz, timeMs, notify });
}
