import { findName } from '@selora/dsp/spelling';
import type { Folder } from './folder.js';
import { readMultipath } from './taps-file.js';

/**
 * A scenario as written, with the taps of each file that its `multipath` names in place of the name.
 * A result then holds the taps themselves, and resumes or runs on a cluster without the file.
 */
export function withOwnTaps(input: unknown, folder: Folder): unknown {
  if (!(input instanceof Object) || Array.isArray(input)) return input;
  const load = (item: unknown): unknown => {
    if (typeof item !== 'string' || findName(item, ['none'])) return item;
    const taps = readMultipath(item.trim(), folder);
    if (typeof taps === 'string') return taps;
    return { name: item.trim().split(/[/\\]/).at(-1), taps };
  };
  const entries = Object.entries(input).map(([key, value]) => {
    if (!findName(key, ['multipath']) || value === undefined || value === null) return [key, value];
    const isList = typeof value === 'string' && !folder.has(value);
    return [key, (isList ? value.split(/[,;]/) : [value].flat()).map(load)];
  });
  return Object.fromEntries(entries);
}
