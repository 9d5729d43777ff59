import { requireNumber, requireOptions } from '@selora/dsp';
import { requireSetting, type Setting } from './setting.js';
import type { Place, Signal, StageKind } from './stage.js';
import { STAGES } from './stages/index.js';

type SpecOf<Kinds> = Kinds extends readonly [StageKind<infer Spec>, ...infer Rest]
  ? Spec & SpecOf<Rest>
  : unknown;

/** A channel as flat JSON. Every key is optional, and {@link CHANNEL_SETTINGS} describes each. */
export type ChannelSpec = SpecOf<typeof STAGES> & { readonly antennas?: number };

export type ChannelSetting = Setting<keyof ChannelSpec> & { readonly place: Place };

export const MAX_ANTENNAS = 64;

const ANTENNAS: ChannelSetting = {
  key: 'antennas',
  flag: '--antennas',
  label: 'antennas',
  description: "receive antennas, each with its own fading and noise; the SNR is one antenna's",
  place: 'air',
  kind: 'number',
  min: 1,
  max: MAX_ANTENNAS,
  integer: true,
  fallback: 1,
};

const SIGNAL_KEYS = ['sampleRateHz', 'bandwidthHz', 'chirpPower', 'meanPower', 'sf'] as const;

/** Every key of a spec, in the order of the stages. */
export const CHANNEL_SETTINGS: readonly ChannelSetting[] = [
  ...STAGES.flatMap(({ settings, place }) => settings.map((setting) => ({ ...setting, place }))),
  ANTENNAS,
];

/** Throws a RangeError for a setting out of range, or for settings that make no sense together. */
export function checkChannelSpec(
  spec: ChannelSpec,
  signal: Signal,
  stages: readonly StageKind[] = STAGES,
): void {
  requireSignal(signal);
  const values: Readonly<Record<string, unknown>> = { ...spec };
  const settings = [...stages.flatMap((kind): readonly Setting[] => kind.settings), ANTENNAS];
  requireOptions(
    'a channel',
    values,
    settings.map(({ key }) => key),
  );
  for (const setting of settings) {
    if (values[setting.key] === undefined) continue;
    requireSetting(setting, values[setting.key]);
    requireNeeded(setting, settings, values);
  }
  for (const kind of stages) kind.check?.(spec, signal);
}

/** The fewest samples a chip at which every stage of the spec is true to its model. */
export function samplesPerChipFor(spec: ChannelSpec, bandwidthHz: number): number {
  return Math.max(...STAGES.map((kind) => kind.samplesPerChip?.(spec, bandwidthHz) ?? 1));
}

function requireNeeded(
  { label, needs }: Setting,
  settings: readonly Setting[],
  values: Readonly<Record<string, unknown>>,
): void {
  if (!needs || needs.isIgnoredWithout) return;
  const value = values[needs.key];
  if (needs.values ? needs.values.includes(value as string) : value !== undefined) return;
  const { flag } = settings.find(({ key }) => key === needs.key) ?? {};
  const wanted = needs.values ? `to be ${needs.values.join(' or ')}` : 'as well';
  throw new RangeError(`the ${label} needs ${needs.key} (${flag}) ${wanted}`);
}

function requireSignal(signal: Signal): void {
  requireOptions('a signal', signal, SIGNAL_KEYS);
  const { sampleRateHz, bandwidthHz, chirpPower = 1 } = signal;
  if (!(bandwidthHz > 0 && bandwidthHz <= sampleRateHz && Number.isFinite(sampleRateHz))) {
    throw new RangeError(
      `the bandwidth must be above 0 and at most the sample rate (${sampleRateHz} Hz), got ${bandwidthHz}`,
    );
  }
  requireNumber('chirpPower', chirpPower, 0);
}
