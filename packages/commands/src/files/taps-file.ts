import { PROFILE_NAMES, type ProfileName, readTaps, type Tap } from '@selora/channel';
import { findName, unknownName } from '@selora/dsp/spelling';
import { decodeText } from '@selora/iq';
import { naming } from '../text/cause.js';
import { type Folder, isUtf8 } from './folder.js';

const MAX_TAPS_MB = 1;

/** What `--multipath` names: a profile, or else a file of taps. */
export function readMultipath(nameOrPath: string, folder: Folder): ProfileName | Tap[] {
  const name =
    findName(nameOrPath, PROFILE_NAMES) ?? findName(`cost207${nameOrPath}`, PROFILE_NAMES);
  if (name) return name;
  if (!/[./\\]/.test(nameOrPath) && !(nameOrPath && folder.has(nameOrPath))) {
    const { message } = unknownName('multipath', nameOrPath, PROFILE_NAMES);
    throw new RangeError(`${message}, or a file of taps`);
  }
  return naming(nameOrPath, () => {
    const bytes = folder.read(nameOrPath, MAX_TAPS_MB);
    // A spreadsheet saves the µ of a heading in its own code page.
    const isLegacy = !isUtf8(bytes) && !bytes.includes(0);
    return readTaps(isLegacy ? new TextDecoder('latin1').decode(bytes) : decodeText(bytes));
  });
}
