import { CHANNEL_SETTINGS, type ChannelSpec, findLevel } from '@selora/channel';
import { withUnit } from '@selora/commands';
import type { ComplexBuffer } from '@selora/dsp';
import { RecordingError } from '@selora/iq';
import { printNote } from '../shared/terminal.js';

export type Samples = AsyncIterable<ComplexBuffer>;

/** What the stages are set against. A part that no stage needs may stay unknown. */
export interface Level {
  readonly chirpAmplitude?: number;
  readonly bandwidthHz?: number;
  readonly rmsAmplitude?: number;
}

/** Measures what the spec needs and `known` lacks, says so, and hands back all the samples. */
export async function completeLevel(
  known: Level,
  spec: ChannelSpec,
  input: Samples,
  sampleRateHz: number,
): Promise<{ level: Level; samples: Samples }> {
  const needs = CHANNEL_SETTINGS.map(({ key, refersTo }) => spec[key] !== undefined && refersTo);
  const lacksChirps = needs.includes('chirpPower') && !(known.chirpAmplitude && known.bandwidthHz);
  const lacksMean = needs.includes('meanPower') && !known.rmsAmplitude;
  const lacksBandwidth = spec.amplifier !== undefined && !known.bandwidthHz;
  if (!lacksChirps && !lacksMean && !lacksBandwidth) return { level: known, samples: input };
  const { chirps, meanPower, samples } = await findLevel(input, sampleRateHz);
  const level = { ...known };
  if (lacksChirps || lacksBandwidth) {
    if (chirps === undefined) {
      throw new RecordingError(
        lacksChirps
          ? 'it opens with no chirps to set the SNR against: give --chirp-amplitude and --bandwidth'
          : 'it opens with no chirps to show its bandwidth: give --bandwidth',
      );
    }
    level.bandwidthHz ??= chirps.bandwidthHz;
    if (lacksChirps) {
      level.chirpAmplitude ??= Math.sqrt(chirps.chirpPower);
      const source = chirps.hasPreamble
        ? 'the preamble'
        : 'the mean of the signal, which has no clean preamble';
      printNote(
        `the ${spec.snrDb === undefined ? 'SIR' : 'SNR'} is set against a chirp amplitude of ${level.chirpAmplitude.toPrecision(4)} in ` +
          `${withUnit(level.bandwidthHz, 'Hz')}, measured on ${source}; --chirp-amplitude and --bandwidth override`,
      );
    }
  }
  if (lacksMean) {
    if (meanPower === 0) throw new RecordingError('it is silent: give --rms-amplitude');
    level.rmsAmplitude = Math.sqrt(meanPower);
    printNote(
      `the signal has an RMS amplitude of ${level.rmsAmplitude.toPrecision(4)} where it is not silent; --rms-amplitude overrides`,
    );
  }
  return { level, samples };
}
