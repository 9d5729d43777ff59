// The build replaces this module with the list itself, so that importing it loads nothing else.
export { CHANNEL_SETTINGS, type ChannelSetting } from './spec.js';
