import { bandOf, frameFields, frameLabel } from '@selora/commands/decode';
import type { TimedRecording } from '@selora/commands/recording';
import { type Annotation, encodeSamples, formatSigmfMetadata, type SampleFormat } from '@selora/iq';
import type { Output } from './outputs.js';
import { MARK, openSigmfFiles } from './sigmf-files.js';

/** Those that inspectrum opens, and that come back from float32 exactly. */
const VIEWABLE_FORMATS: readonly SampleFormat[] = ['cf32_le', 'ci16_le', 'ci8', 'cu8'];

/**
 * Viewers look for the samples beside the metadata and under its name, so a `.sigmf-meta` gets a
 * data file too: a hard link to the input where that will do, and otherwise a copy.
 */
export function annotationOutput(
  path: string,
  recording: TimedRecording,
  plainDataPath: string | undefined,
): Output {
  // Metadata that cannot be written again is found before the work.
  formatSigmfMetadata(recording);
  const isViewable = VIEWABLE_FORMATS.includes(recording.format);
  const files = openSigmfFiles(path, plainDataPath, isViewable);
  const format = files.writeData && !isViewable ? 'cf32_le' : recording.format;
  const annotations: Annotation[] = [];
  const caveat = recording.rateGuess ? ['at an assumed sample rate:'] : [];
  return {
    addSamples: (samples) => files.writeData?.(encodeSamples(samples, format)),
    addFrame(frame) {
      const { startSample, sampleCount } = frame;
      const comment = [...caveat, ...frameFields(frame, recording)].join('  ');
      annotations.push({
        startSample,
        sampleCount,
        ...bandOf(frame),
        label: frameLabel(frame),
        comment,
      });
    },
    finish() {
      const source = recording.metadata?.global;
      const earlier = String(source?.['core:description'] ?? '').replace(MARK, '');
      const description = `${earlier.trim()} ${MARK}`.trim();
      const global = { ...source, 'core:datatype': format, 'core:description': description };
      const metadata = { ...recording.metadata, global };
      files.commit(formatSigmfMetadata({ ...recording, format, metadata }, annotations));
    },
  };
}
