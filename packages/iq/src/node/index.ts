export { type OpenedRecording, type OpenFileOptions, openRecording } from './open.js';
