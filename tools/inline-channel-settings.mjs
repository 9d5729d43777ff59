// Writes the list of settings into @selora/channel/settings as a literal, so that the command line
// can make its flags from it without loading any signal processing.
// Usage, in packages/channel after tsc: node ../../tools/inline-channel-settings.mjs
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';

/** @type {{ CHANNEL_SETTINGS: object[] }} */
const { CHANNEL_SETTINGS } = await import(pathToFileURL('dist/spec.js').href);
// JSON has no Infinity.
const literal = inspect(CHANNEL_SETTINGS, { depth: null, maxArrayLength: null });
writeFileSync('dist/settings-entry.js', `export const CHANNEL_SETTINGS = ${literal};\n`);
