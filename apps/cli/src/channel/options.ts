import { Option } from '@commander-js/extra-typings';
import { CHANNEL_SETTINGS, type ChannelSetting } from '@selora/channel/settings';
import { integerIn, numberIn, oneOf, type Parser } from '@selora/commands';

/** The units that may be typed with a number. */
const TYPED_UNITS = ['Hz', 'dB', 'ppm'] as const;

const PLACEHOLDERS = { number: 'n', choice: 'name', taps: 'name|file' };

/** Reads one value of a setting. Taps stay text, since they may be a file to read. */
export function parserOf(setting: ChannelSetting): Parser<number | string> {
  if (setting.kind !== 'number') return setting.kind === 'taps' ? String : oneOf(setting.choices);
  const { min, max, integer, key } = setting;
  if (integer) return integerIn(min, max, key.endsWith('Sf') ? 'SF' : undefined);
  const unit = TYPED_UNITS.find((each) => each === setting.unit);
  return numberIn(min, Math.min(max, Number.MAX_VALUE), unit);
}

function optionOf(setting: ChannelSetting): Option {
  const { flag, kind, unit = PLACEHOLDERS[kind], description, fallback } = setting;
  // With no default of its own, a flag that was not typed leaves a spec file's value alone.
  const help = fallback === undefined ? description : `${description} (default: ${fallback})`;
  const option = new Option(`${flag} <${unit.toLowerCase()}>`, help);
  return option.argParser(parserOf(setting)) as Option;
}

/** A flag for every setting of every stage, by the setting's key. */
export const STAGE_OPTIONS: ReadonlyMap<string, Option> = new Map(
  CHANNEL_SETTINGS.map((each) => [each.key, optionOf(each)]),
);
