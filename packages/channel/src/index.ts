export { Chain, type ChainOptions } from './chain.js';
export { Channel, type ChannelOptions } from './channel.js';
export { combineAntennas } from './combine-antennas.js';
export {
  applyGain,
  CHANNEL_NAMES,
  type ChannelName,
  drawGain,
  FADING_NAMES,
  type FadingName,
  NAKAGAMI_M,
  RICIAN_K_DB,
} from './gain.js';
export { drawGainsOfPower } from './gains-of-power.js';
export { createStreamChannel, impair, type StreamChannel } from './impair.js';
export { findLevel, type StreamLevel } from './level.js';
export { type MeasuredSignal, measureSignal } from './measure.js';
export { delaySpreadNs, PROFILE_NAMES, type ProfileName, type Tap } from './profiles.js';
export { readTaps } from './read-taps.js';
export type { Setting } from './setting.js';
export {
  CHANNEL_SETTINGS,
  type ChannelSetting,
  type ChannelSpec,
  checkChannelSpec,
  samplesPerChipFor,
} from './spec.js';
export {
  type Effect,
  InPlaceStage,
  type Path,
  type Place,
  type Signal,
  type Stage,
  type StageContext,
  type StageKind,
} from './stage.js';
export { applyCarrierOffset, type CarrierOffset } from './stages/carrier.js';
export { clip } from './stages/clip.js';
export { defaultChannel } from './stages/fading.js';
export { STAGES } from './stages/index.js';
export { Awgn, noisePowerFor, type SignalLevel } from './stages/noise.js';
export { applyClockError, applyDelay } from './stages/timing.js';
export type { ChannelState, StateSpan } from './state.js';
export { hasFadingTaps, requireTaps, tapsOf } from './taps.js';
