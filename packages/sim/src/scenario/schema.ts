import { CHANNEL_NAMES } from '@selora/channel';
import { DETECTOR_NAMES, SEARCH_EFFORTS } from '@selora/detect';
import { MAX_OVERLAP, MAX_SF, MIN_SF, PHASE_LAWS } from '@selora/dsp';
import { CODING_RATES, MAX_PAYLOAD_BYTES } from '@selora/modem';
import * as z from 'zod';

/** The most points that one sweep may hold. */
export const MAX_POINTS = 10_000;
const MAX_SNR_DB = 300;
const MAX_FRAMES = 1e12;
const MAX_SYMBOLS = 16_000;

export const RECEIVER_NAMES = ['full', 'perfect'] as const;

function integer(min: number, max: number, error = `an integer from ${min} to ${max}`): z.ZodInt {
  return z.int({ error }).min(min, { error }).max(max, { error });
}

function number(min: number, max: number): z.ZodNumber {
  const error = `a number from ${min} to ${max}`;
  return z.number({ error }).min(min, { error }).max(max, { error });
}

function choice<const Names extends readonly string[]>(
  names: Names,
): z.ZodEnum<z.core.util.ToEnum<Names[number]>> {
  return z.enum(names, { error: `one of ${names.join(', ')}` });
}

/** A built-in name or a plugin's, which can be checked only when the sweep starts. */
function name(examples: readonly string[]): z.ZodString {
  const error = `a name, such as ${examples.join(', ')}`;
  return z.string({ error }).min(1, { error }).max(100, { error }).meta({ examples });
}

function list<Item extends z.ZodType>(item: Item): z.ZodArray<Item> {
  const error = `a list of 1 to ${MAX_POINTS} values`;
  return z.array(item, { error }).min(1, { error }).max(MAX_POINTS, { error });
}

/** A scenario in its one spelling. What users may write is brought to it by `parseScenario`. */
export const scenarioSchema = z.strictObject({
  label: z
    .string({ error: 'text' })
    .max(200, { error: 'at most 200 characters' })
    .optional()
    .describe('Your name for the study, shown in tables and figures.'),
  sf: list(integer(2, MAX_SF, `an integer from ${MIN_SF} to ${MAX_SF} (or from 2, for toy cases)`))
    .default([7])
    .describe('Spreading factors: 5 to 12 in LoRa, and 2 to 4 for toy cases.'),
  overlap: list(integer(1, MAX_OVERLAP))
    .default([1])
    .describe('K: how many chirps start in one symbol time. 1 is plain LoRa.'),
  detector: list(name(DETECTOR_NAMES))
    .optional()
    .describe('Detectors, which all see the same frames. By default, the best for each K.'),
  channel: list(name(CHANNEL_NAMES)).default(['awgn']).describe('Channels.'),
  snrDb: list(number(-MAX_SNR_DB, MAX_SNR_DB))
    .optional()
    .describe(
      "One chirp's power over the noise power in the bandwidth. By default, five values across plain LoRa's waterfall.",
    ),
  targetSer: number(1e-9, 0.5)
    .optional()
    .describe('In place of snrDb: find the SNR that reaches this symbol error rate.'),
  targetFer: number(1e-9, 0.5)
    .optional()
    .describe('In place of snrDb: find the SNR that reaches this frame error rate.'),
  symbols: integer(1, MAX_SYMBOLS)
    .default(50)
    .describe('Unknown symbols in a frame. K - 1 known ones lead them.'),
  ricianKDb: number(-40, 60)
    .default(6)
    .describe('The Rician factor: direct power over scattered power.'),
  phaseLaw: choice(PHASE_LAWS).default('paper').describe('The starting phase of each chirp.'),
  effort: choice(SEARCH_EFFORTS).default('normal').describe('How hard the search detector works.'),
  seed: integer(0, Number.MAX_SAFE_INTEGER).default(1).describe('The counts depend on it alone.'),
  minErrors: integer(0, Number.MAX_SAFE_INTEGER)
    .default(100)
    .describe('A point stops at this many frame errors. With 0 it always runs maxFrames.'),
  maxFrames: integer(1, MAX_FRAMES)
    .optional()
    .describe('A point stops at this many frames: 10000 by default, or 1000 / target.'),
  receiver: list(choice(RECEIVER_NAMES))
    .optional()
    .describe('Send coded frames: through impairments to the full receiver, or to a perfect one.'),
  payloadBytes: integer(1, MAX_PAYLOAD_BYTES).optional().describe('With receiver; 16 by default.'),
  codingRate: choice(CODING_RATES).optional().describe('With receiver; 4/5 by default.'),
  bandwidthHz: number(1e3, 2e6).optional().describe('With receiver; 125000 by default.'),
  sampleRateHz: number(1e3, 64e6)
    .optional()
    .describe('With receiver; 4 times the bandwidth by default.'),
  carrierHz: number(0, 1e10).optional().describe('With receiver; 868000000 by default.'),
  ppm: number(0, 100)
    .optional()
    .describe('With receiver: the crystal error is uniform within this; 10 by default.'),
});

/** What to simulate, with every default filled in. */
export type Scenario = z.output<typeof scenarioSchema> & { maxFrames: number };

type OneOrMany<Value> = Value extends (infer Item)[] ? Item | readonly Item[] : Value;

/** A scenario as it may be written: every key is optional, and one value stands for its list. */
export type ScenarioInput = {
  readonly [Key in keyof Scenario]?:
    | OneOrMany<Scenario[Key]>
    | (Key extends 'snrDb' ? string : never);
};

/** The JSON Schema of a scenario file. */
export function scenarioJsonSchema(): object {
  const schema = z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' });
  const properties = Object.entries(schema.properties ?? {}).map(([key, property]) => {
    const { description, default: fallback, ...values } = property as z.core.JSONSchema.JSONSchema;
    if (values.type !== 'array') return [key, property];
    const text = { type: 'string', description: 'Values and FROM:STEP:TO ranges, with commas.' };
    const isNumeric = (values.items as { type: string }).type !== 'string';
    const anyOf = [values.items, values, ...(isNumeric ? [text] : [])];
    return [key, { description, default: fallback, anyOf }];
  });
  return {
    ...schema,
    title: 'Selora scenario',
    properties: {
      $schema: { type: 'string' },
      formatVersion: { const: 1 },
      ...Object.fromEntries(properties),
    },
  };
}
