import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { findName } from '@selora/dsp/spelling';
import { readMultipath } from '../shared/taps-file.js';

/**
 * A scenario as written, with the taps of each file that its `multipath` names in place of the name.
 * A result then holds the taps themselves, and resumes or runs on a cluster without the file.
 *
 * @param folder Where a relative path starts.
 * @param read Gets the path of each file that is read.
 */
export function withOwnTaps(input: unknown, folder: string, read: string[] = []): unknown {
  if (!(input instanceof Object) || Array.isArray(input)) return input;
  const load = (item: unknown): unknown => {
    if (typeof item !== 'string' || findName(item, ['none'])) return item;
    const taps = readMultipath(item.trim(), folder);
    if (typeof taps === 'string') return taps;
    read.push(resolve(folder, item.trim()));
    return { name: basename(item.trim()), taps };
  };
  const entries = Object.entries(input).map(([key, value]) => {
    if (!findName(key, ['multipath']) || value === undefined || value === null) return [key, value];
    const isList = typeof value === 'string' && !existsSync(resolve(folder, value));
    return [key, (isList ? value.split(/[,;]/) : [value].flat()).map(load)];
  });
  return Object.fromEntries(entries);
}
