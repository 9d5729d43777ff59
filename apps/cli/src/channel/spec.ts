import { dirname } from 'node:path';
import { CHANNEL_SETTINGS, type ChannelSetting, type ChannelSpec, readTaps } from '@selora/channel';
import { causeOf, naming } from '@selora/commands';
import { readMultipath } from '@selora/commands/files';
import { findName, quote, unknownName } from '@selora/dsp/spelling';
import { folderAt, readJson } from '../shared/read-file.js';
import type { ChannelFlags } from './command.js';
import { parserOf, STAGE_OPTIONS } from './options.js';

const MAX_SPEC_MB = 1;

type Values = Record<string, unknown>;

/** The channel that the flags ask for, on top of the one in `--spec`. */
export function specOf(flags: ChannelFlags): ChannelSpec {
  const path = flags.spec;
  const spec = path === undefined ? {} : naming(path, () => readSpecFile(path));
  for (const [key, option] of STAGE_OPTIONS) {
    const value = (flags as Values)[option.attributeName()];
    if (value !== undefined)
      spec[key] = key === 'multipath' ? readMultipath(String(value), folderAt()) : value;
  }
  return spec;
}

function readSpecFile(path: string): Values {
  const json = readJson(path, MAX_SPEC_MB);
  if (!(json instanceof Object) || Array.isArray(json)) {
    throw new RangeError('a spec is one JSON object, such as {"dopplerHz": 40}');
  }
  const spec: Values = {};
  for (const [name, value] of Object.entries(json)) {
    if (name === '$schema' || value === null) continue;
    const setting = CHANNEL_SETTINGS.find(({ key, flag }) => findName(name.trim(), [key, flag]));
    if (!setting) throw unknownName('setting', name, [...STAGE_OPTIONS.keys()]);
    if (setting.key in spec) throw new RangeError(`${setting.key} is given twice`);
    spec[setting.key] = readValue(setting, value, dirname(path));
  }
  return spec;
}

function readValue(setting: ChannelSetting, value: unknown, folder: string): unknown {
  // A scenario file holds even a single value in a list.
  const isWrapped = Array.isArray(value) && value.length === 1 && !(value[0] instanceof Object);
  const single = isWrapped ? value[0] : value;
  if (setting.kind === 'taps') {
    if (typeof single === 'string') return readMultipath(single, folderAt(folder));
    return readTaps(JSON.stringify(single));
  }
  try {
    return parserOf(setting)(typeof single === 'object' ? '' : String(single));
  } catch (error) {
    throw new RangeError(`${setting.key} is ${quote(value)}. ${causeOf(error)}`);
  }
}
