export { Awgn, noisePowerFor, type SignalLevel } from './awgn.js';
export { applyCarrierOffset, type CarrierOffset } from './carrier.js';
export { Channel, type ChannelOptions } from './channel.js';
export { clip } from './clip.js';
export { applyGain, CHANNEL_NAMES, type ChannelName, drawGain } from './fading.js';
export { type MeasuredSignal, measureSignal } from './measure.js';
export { applyClockError, applyDelay } from './timing.js';
