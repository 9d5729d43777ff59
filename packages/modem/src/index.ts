export {
  airtimeSeconds,
  burstEfficiencyGain,
  paperEfficiencyGain,
  spectralEfficiency,
} from './airtime.js';
export { CHIP_BANDWIDTHS_HZ, chipBandwidthHz, isSx128xBandwidth } from './bandwidths.js';
export { type FrameChirp, frameChirps, type WaveformSettings } from './chirps.js';
export {
  CODING_RATES,
  type Coding,
  type CodingRate,
  HEADER_SYMBOLS,
  LOW_SF_FORMS,
  type LowSfForm,
  lowSfFormOf,
  MAX_PAYLOAD_BYTES,
  needsLdro,
  symbolCount,
} from './coding.js';
export {
  type DecodedHeader,
  type DecodedPayload,
  decodeHeader,
  decodeLongInterleavedHeader,
  decodeSymbols,
  type LongInterleavedHeader,
} from './decode.js';
export { encodeSymbols } from './encode.js';
export { ENVELOPES, type Envelope } from './envelope/levels.js';
export type { RankedSymbol, ReceivedSymbol } from './evidence.js';
export { buildFrame, type Frame } from './frame.js';
export type { Header } from './header.js';
export { type FrameLayout, frameLayout } from './layout.js';
export { addFrame, type FramePlacement, framePeak, modulateFrame } from './modulate.js';
export {
  DEFAULT_GAP_SYMBOLS,
  type PlacedFrame,
  renderSchedule,
  type Schedule,
  type ScheduleOptions,
  scheduleFrames,
} from './schedule.js';
export type { FrameOptions, FrameSettings } from './settings.js';
export { SIGNALLING_SYMBOLS, type SignallingSymbols, signallingSymbols } from './signalling.js';
export { type Signalling, SignallingReader } from './signalling-reader.js';
export { Superposer, superpose } from './superposer.js';
export {
  type DataAlignment,
  dataAlignment,
  FINE_SYNC_SHIFT,
  FINE_SYNC_SYMBOLS,
  NOMINAL_ALIGNMENT,
} from './sx126x.js';
export { readSyncWord, syncSymbols } from './sync-word.js';
