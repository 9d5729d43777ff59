import { type ChannelSpec, defaultChannel, FADING_NAMES } from '@selora/channel';
import { quote } from '@selora/dsp/spelling';
import { LINK_DEFAULTS, SE_LORA } from '../link/link.js';
import { type NamedTaps, NONE } from './fields.js';
import { limitsOrDefaults } from './limits.js';
import { STAGE_SETTINGS } from './optional-settings.js';
import { readValues, type Values } from './read-values.js';
import { type Scenario, SINGLE_VALUES, scenarioSchema } from './schema.js';

/** A whole frame is held in memory at the sample rate. */
const MAX_SAMPLES_PER_CHIP = 32;
const SNR_KEYS = ['snrDb', 'ebn0Db', 'targetSer', 'targetBer', 'targetFer'];
const CODED_KEYS = [
  'payloadBytes',
  'codingRate',
  'bandwidthHz',
  'sampleRateHz',
  'carrierHz',
  'ppm',
] as const;

/**
 * Checks a scenario and fills in its defaults. Keys and names may be in any letter case, one value
 * stands for its list, and a list of numbers may be text such as `"-12:0.5:-6,30"`. The keys of
 * `overrides` replace those of `input`. Throws a RangeError that names the key and what is legal.
 */
export function parseScenario(input: unknown, overrides: unknown = {}): Scenario {
  const values = withOverrides(readValues(input), readValues(overrides));
  const parsed = scenarioSchema.safeParse(withSweep(values), { reportInput: true });
  if (!parsed.success) {
    const [{ path, message, input: given }] = parsed.error.issues;
    const key = path[0] === 'sweep' ? path[1] : path[0];
    throw new RangeError(`${String(key)} must be ${message}, got ${quote(given)}`);
  }
  const scenario = parsed.data as Omit<Scenario, 'maxFrames'> & { maxFrames?: number };
  const chosen = SNR_KEYS.filter((key) => key in scenario);
  if (chosen.length > 1) throw new RangeError(`give only one of ${chosen.join(' and ')}`);
  // The usual estimator goes unnamed, so that a release that knows no other reads the result.
  if (scenario.estimator === 'plain') delete scenario.estimator;
  const channel = 'channel' in values ? scenario.channel : [channelFor(scenario)];
  return withCodedDefaults({ ...scenario, channel, ...limitsOrDefaults(scenario) });
}

function withOverrides(values: Values, replacements: Values): Values {
  if (SNR_KEYS.some((key) => key in replacements)) for (const key of SNR_KEYS) delete values[key];
  const [own, given] = [values.parameters, replacements.parameters];
  const areBothTables = own instanceof Object && given instanceof Object;
  return { ...values, ...replacements, ...(areBothTables && { parameters: { ...own, ...given } }) };
}

/** Gives each key of `SINGLE_VALUES` its first value, and keeps any longer list under `sweep`. */
function withSweep(values: Values): Values {
  const firsts: Values = {};
  const sweep: Values = {};
  for (const key of Object.keys(SINGLE_VALUES)) {
    const list = values[key] as unknown[] | undefined;
    if (list !== undefined && list.length > 0) firsts[key] = list[0];
    if (list !== undefined && list.length !== 1) sweep[key] = list;
  }
  return { ...values, ...firsts, ...(Object.keys(sweep).length > 0 && { sweep }) };
}

/** One channel for all the curves, so that those without Doppler or echoes fade like the rest. */
function channelFor(scenario: Partial<Scenario>): string {
  const channels = STAGE_SETTINGS.flatMap(({ key }) =>
    (((scenario as Values)[key] ?? []) as (NamedTaps | number | string)[])
      .filter((value) => value !== NONE)
      .map((value) => ({ [key]: typeof value === 'object' ? value.taps : value }) as ChannelSpec)
      .map((spec) => defaultChannel(spec)),
  );
  return channels.find((channel) => channel !== 'awgn') ?? 'awgn';
}

function withCodedDefaults(scenario: Scenario): Scenario {
  if (scenario.receiver === undefined) {
    // A burst is counted in chips, and only a stage or a plugin can ask how long a chip lasts.
    const isTimed =
      STAGE_SETTINGS.some(({ key }) => key in scenario) ||
      scenario.channel.some((name) => !FADING_NAMES.some((builtIn) => builtIn === name));
    const stray = CODED_KEYS.find((key) => key in scenario && !(isTimed && key === 'bandwidthHz'));
    if (stray !== undefined) throw new RangeError(`${stray} applies only when receiver is given`);
    return scenario;
  }
  const rival = scenario.scheme?.find((name) => name !== SE_LORA);
  if (rival !== undefined) throw new RangeError(`only ${SE_LORA} has a receiver, not ${rival}`);
  // Its energy a bit would leave out the preamble, the header and the code.
  const byBits = ['ebn0Db', 'targetBer'].find((key) => key in scenario);
  if (byBits !== undefined) {
    throw new RangeError(`${byBits} applies only to uncoded bursts, without receiver`);
  }
  const { bandwidthHz = LINK_DEFAULTS.bandwidthHz, sampleRateHz = 4 * bandwidthHz } = scenario;
  if (sampleRateHz < bandwidthHz || sampleRateHz > MAX_SAMPLES_PER_CHIP * bandwidthHz) {
    throw new RangeError(
      `sampleRateHz must be 1 to ${MAX_SAMPLES_PER_CHIP} times the bandwidth, got ${sampleRateHz}`,
    );
  }
  const defaults = Object.fromEntries(CODED_KEYS.map((key) => [key, LINK_DEFAULTS[key]]));
  // Spreading the scenario twice keeps its keys first.
  return { ...scenario, ...defaults, ...scenario, sampleRateHz };
}
