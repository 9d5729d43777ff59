import { decodeText } from '@selora/iq';
import { causeOf } from '../text/cause.js';
import { isUtf8 } from './folder.js';

/** JSON as editors save it. A fault is named with its line. */
export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  const lineAt = (position: number): number => text.slice(0, position).split('\n').length;
  const undecoded = isUtf8(bytes) ? -1 : text.indexOf('\ufffd');
  if (undecoded >= 0) {
    throw new RangeError(`line ${lineAt(undecoded)} is not Unicode: save the file as UTF-8`);
  }
  if (text.trim() === '') throw new RangeError('the file is empty');
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(causeOf(error))?.[1];
    const place = position === undefined ? '' : `, on line ${lineAt(Number(position))}`;
    throw new RangeError(`not valid JSON: ${causeOf(error)}${place}`);
  }
}
