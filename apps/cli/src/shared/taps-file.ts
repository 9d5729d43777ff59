import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { PROFILE_NAMES, type ProfileName, readTaps, type Tap } from '@selora/channel';
import { findName, unknownName } from '@selora/dsp/spelling';
import { decodeText } from '@selora/iq';
import { naming, readAtMost } from './read-file.js';

const MAX_TAPS_MB = 1;

/**
 * What `--multipath` names: a profile, or else a file of taps.
 *
 * @param folder Where a relative path starts; the working folder by default.
 */
export function readMultipath(nameOrPath: string, folder = ''): ProfileName | Tap[] {
  const name =
    findName(nameOrPath, PROFILE_NAMES) ?? findName(`cost207${nameOrPath}`, PROFILE_NAMES);
  if (name) return name;
  const path = resolve(folder, nameOrPath);
  if (!/[./\\]/.test(nameOrPath) && !(nameOrPath && existsSync(path))) {
    const { message } = unknownName('multipath', nameOrPath, PROFILE_NAMES);
    throw new RangeError(`${message}, or a file of taps`);
  }
  return naming(nameOrPath, () => {
    const bytes = readAtMost(path, MAX_TAPS_MB);
    // A spreadsheet saves the µ of a heading in its own code page.
    const isLegacy = !isUtf8(bytes) && !bytes.includes(0);
    return readTaps(isLegacy ? new TextDecoder('latin1').decode(bytes) : decodeText(bytes));
  });
}
