export type { ByteSource } from './byte-reader.js';
export type { Capture } from './container.js';
export { RecordingError } from './error.js';
export { inferFromName, type NameHints } from './file-name.js';
export { parseSampleFormat, SAMPLE_FORMATS, type SampleFormat } from './format.js';
export { type LoraTapPacket, loraTapFileHeader, loraTapRecord } from './loratap.js';
export {
  captureAt,
  type OpenOptions,
  type ReadOptions,
  type Recording,
  type RecordingInfo,
  readRecording,
} from './recording.js';
export { encodeSamples, isFloatFormat, peakMagnitude, scaleToFit } from './sample-encoder.js';
export { parseSigmfMetadata, type SigmfMetadata } from './sigmf-metadata.js';
export { type Annotation, formatSigmfMetadata } from './sigmf-writer.js';
export { decodeText } from './text.js';
export { wavHeader } from './wav.js';
