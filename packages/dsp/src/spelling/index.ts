// The one reader of what people type, on a command line or in a file. It loads nothing else of
// this package, so that a command can read its flags before it loads its work.
export { readCodingRate, readSyncWord } from './lora.js';
export { findName, nearName, quote, unknownName } from './names.js';
export { type ListOptions, readNumber, readNumbers, type Unit } from './numbers.js';
export { readTime } from './time.js';
