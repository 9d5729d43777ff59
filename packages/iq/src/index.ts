export type { ByteSource } from './byte-reader.js';
export { captureAt } from './capture-at.js';
export type { Capture } from './captures.js';
export { MissingOptionError, RecordingError } from './error.js';
export { inferFromName, type NameHints } from './file-name.js';
export { fullScaleOf, parseSampleFormat, SAMPLE_FORMATS, type SampleFormat } from './format.js';
export { type LoraTapPacket, loraTapFileHeader, loraTapRecord } from './loratap.js';
export {
  type OpenOptions,
  type ReadOptions,
  type Recording,
  type RecordingInfo,
  readRecording,
} from './recording.js';
export {
  encodeSamples,
  isFloatFormat,
  type LevelOptions,
  peakMagnitude,
  scaleToFit,
} from './sample-encoder.js';
export { parseSidecar, type Sidecar } from './sidecar.js';
export { parseSigmfMetadata, type SigmfMetadata } from './sigmf-metadata.js';
export { type Annotation, formatSigmfMetadata } from './sigmf-writer.js';
export { mainFileOf, openFiles, type StoredRecording } from './stored-recording.js';
export { tarHeader, tarPadding } from './tar.js';
export { decodeText } from './text.js';
export { wavHeader } from './wav.js';
