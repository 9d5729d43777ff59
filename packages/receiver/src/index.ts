export { isSound, type ReceivedFrame } from './frame.js';
export { type FrameContext, type FrameRecord, frameRecord, hexOf } from './frame-record.js';
export { findGaps, type Gap } from './gaps.js';
export type {
  ImplicitHeader,
  ReceiverCounts,
  ReceiverOptions,
  SearchedSettings,
} from './options.js';
export { Receiver } from './receiver.js';
