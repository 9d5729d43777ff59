import { existsSync, linkSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { type Annotation, encodeSamples, formatSigmfMetadata, type SampleFormat } from '@selora/iq';
import { isSameFile } from '../recording/input.js';
import { sigmfPair } from '../recording/output.js';
import { AtomicFile } from '../shared/atomic-file.js';
import { onEarlyEnd } from '../shared/ending.js';
import { frameLabel, frameLine, type TimedRecording } from './describe.js';
import { bandOf, type Output } from './outputs.js';

/** Those that inspectrum opens, and that come back from float32 exactly. */
const VIEWABLE_FORMATS: readonly SampleFormat[] = ['cf32_le', 'ci16_le', 'ci8', 'cu8'];

/** Marks a pair as made by `--annotate`, so that a second run may replace its data file. */
const DESCRIPTION = 'Annotated by selora decode.';

/** A second name for the input's data costs no space. It fails across file systems. */
function tryLink(source: string, dataPath: string): boolean {
  try {
    linkSync(realpathSync(source), dataPath);
    return true;
  } catch {
    return false;
  }
}

function requireReplaceable(dataPath: string, metaPath: string): void {
  if (!existsSync(dataPath)) return;
  if (existsSync(metaPath) && readFileSync(metaPath, 'utf8').includes(DESCRIPTION)) return;
  throw new Error(`${dataPath} holds another recording: give --annotate another name`);
}

/**
 * Viewers look for the samples beside the metadata and under its name, so a `.sigmf-meta` gets a
 * data file too: a hard link to the input where that will do, and otherwise a copy.
 */
export function annotationOutput(
  path: string,
  recording: TimedRecording,
  plainDataPath: string | undefined,
): Output {
  const { metaPath = path, dataPath } = sigmfPair(path) ?? {};
  const meta = new AtomicFile(metaPath);
  const annotations: Annotation[] = [];
  let { format } = recording;
  let copy: AtomicFile | undefined;
  let keepLink = (): void => {};
  if (dataPath !== undefined && !(plainDataPath && isSameFile(plainDataPath, dataPath))) {
    requireReplaceable(dataPath, metaPath);
    const isViewable = VIEWABLE_FORMATS.includes(format);
    if (plainDataPath && isViewable && tryLink(plainDataPath, dataPath)) {
      keepLink = onEarlyEnd(() => rmSync(dataPath, { force: true }));
    } else {
      copy = new AtomicFile(dataPath);
      if (!isViewable) format = 'cf32_le';
    }
  }
  return {
    addSamples: (samples) => copy?.write(encodeSamples(samples, format)),
    addFrame(frame) {
      const { startSample, sampleCount } = frame;
      const words = { label: frameLabel(frame), comment: frameLine(frame, recording) };
      annotations.push({ startSample, sampleCount, ...bandOf(frame), ...words });
    },
    finish() {
      const source = recording.metadata?.global;
      const earlier = String(source?.['core:description'] ?? '').replace(DESCRIPTION, '');
      const description = `${earlier.trim()} ${DESCRIPTION}`.trim();
      const global = { ...source, 'core:datatype': format, 'core:description': description };
      const metadata = { ...recording.metadata, global };
      meta.write(formatSigmfMetadata({ ...recording, format, metadata }, annotations));
      copy?.commit();
      meta.commit();
      keepLink();
    },
  };
}
