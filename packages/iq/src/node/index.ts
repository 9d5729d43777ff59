export { type OpenedRecording, openRecording } from './open.js';
