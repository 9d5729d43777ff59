export { type Folder, tooLarge } from './folder.js';
export { parseJson } from './json.js';
export { withOwnTaps } from './own-taps.js';
export { readMultipath } from './taps-file.js';
