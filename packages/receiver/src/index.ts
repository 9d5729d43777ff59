export { isSound, type ReceivedFrame } from './frame.js';
export type {
  ImplicitHeader,
  ReceiverCounts,
  ReceiverOptions,
  SearchedSettings,
} from './options.js';
export { Receiver } from './receiver.js';
