import { FADING_NAMES, RICIAN_K_DB, type Tap } from '@selora/channel';
import { DETECTOR_NAMES, SEARCH_EFFORTS } from '@selora/detect';
import { MAX_OVERLAP, MAX_SF, MIN_SF, PHASE_LAWS } from '@selora/dsp';
import { CODING_RATES, ENVELOPES, MAX_PAYLOAD_BYTES } from '@selora/modem';
import * as z from 'zod';
import { LINK_DEFAULTS, RECEIVER_NAMES } from '../link/link.js';
import { GENIE_SIC } from '../link/schemes/genie-sic.js';
import { SCHEME_NAMES } from '../link/schemes/index.js';
import {
  choice,
  integer,
  list,
  listFor,
  type NamedTaps,
  type NONE,
  name,
  number,
  parameterLists,
} from './fields.js';
import { OPTIONAL_SETTINGS, type OptionalSettings } from './optional-settings.js';

const MAX_SNR_DB = 300;
const MAX_FRAMES = 1e12;
const MAX_SYMBOLS = 16_000;
const PSK_PHASES = [2, 4, 8, 16, 32, 64];
const MAX_TONES = 32;
const ESTIMATORS = ['plain', 'weighted'] as const;

/** The keys that hold one value in a scenario. A list of one of them is kept under `sweep`. */
export const SINGLE_VALUES = {
  symbols: integer(1, MAX_SYMBOLS),
  ricianKDb: number(-40, 60),
  phaseLaw: choice(PHASE_LAWS),
  effort: choice(SEARCH_EFFORTS),
  ppm: number(0, 100),
};
export type SingleKey = keyof typeof SINGLE_VALUES;

const namedKeys = z.strictObject({
  label: z
    .string({ error: 'text' })
    .max(200, { error: 'at most 200 characters' })
    .optional()
    .describe('Your name for the study, shown in tables and figures.'),
  scheme: list(name(SCHEME_NAMES))
    .optional()
    .describe('Modulations: se-lora, which is the default, or its rivals.'),
  sf: list(integer(2, MAX_SF, `an integer from ${MIN_SF} to ${MAX_SF} (or from 2, for toy cases)`))
    .default([LINK_DEFAULTS.sf])
    .describe('Spreading factors: 5 to 12 in LoRa, and 2 to 4 for toy cases.'),
  overlap: list(integer(1, MAX_OVERLAP))
    .default([LINK_DEFAULTS.overlap])
    .describe('K: how many chirps start in one symbol time. 1 is plain LoRa.'),
  phases: list(
    z
      .int({ error: `one of ${PSK_PHASES.join(', ')}` })
      .refine((count) => PSK_PHASES.includes(count), {
        error: `one of ${PSK_PHASES.join(', ')}`,
      }),
  )
    .optional()
    .describe('With the scheme psk: the phases of a chirp, a power of two; 4 by default.'),
  tones: list(integer(1, MAX_TONES))
    .optional()
    .describe('With the scheme fscss-im: the chirps in a symbol; 2 by default.'),
  detector: list(name([...DETECTOR_NAMES, GENIE_SIC]))
    .optional()
    .describe(
      'Detectors, which all see the same frames. By default, the best for each K. With receiver, what reads an overlapped payload.',
    ),
  channel: list(name(FADING_NAMES))
    .default([LINK_DEFAULTS.channel])
    .describe('Channels. With Doppler or taps that fade, the default is rayleigh.'),
  snrDb: list(number(-MAX_SNR_DB, MAX_SNR_DB))
    .optional()
    .describe(
      "One chirp's power over the noise power in the bandwidth. By default, five values across plain LoRa's waterfall.",
    ),
  ebn0Db: list(number(-MAX_SNR_DB, MAX_SNR_DB))
    .optional()
    .describe('In place of snrDb: the energy of all the chirps of a bit, over the noise density.'),
  targetBer: number(1e-9, 0.25)
    .optional()
    .describe('In place of snrDb: find the Eb/N0 that reaches this bit error rate.'),
  targetSer: number(1e-9, 0.5)
    .optional()
    .describe('In place of snrDb: find the SNR that reaches this symbol error rate.'),
  targetFer: number(1e-9, 0.5)
    .optional()
    .describe('In place of snrDb: find the SNR that reaches this frame error rate.'),
  symbols: SINGLE_VALUES.symbols
    .default(LINK_DEFAULTS.frameSymbols)
    .describe('Unknown symbols in a frame. K - 1 known ones lead them.'),
  ricianKDb: SINGLE_VALUES.ricianKDb
    .default(RICIAN_K_DB)
    .describe('The Rician factor: direct power over scattered power.'),
  phaseLaw: SINGLE_VALUES.phaseLaw
    .default(LINK_DEFAULTS.phaseLaw)
    .describe('The starting phase of each chirp.'),
  effort: SINGLE_VALUES.effort
    .default(LINK_DEFAULTS.effort)
    .describe('How hard the search detector works.'),
  seed: integer(0, Number.MAX_SAFE_INTEGER).default(1).describe('The counts depend on it alone.'),
  estimator: choice(ESTIMATORS)
    .optional()
    .describe(
      'plain, the default, or weighted: in block fading, draw deep fades more often and weight them back.',
    ),
  precision: number(0.001, 1)
    .optional()
    .describe(
      'A point goes on until both ends of its interval are within this share of its rate; 0.1 by default if weighted.',
    ),
  minErrors: integer(0, Number.MAX_SAFE_INTEGER)
    .default(100)
    .describe(
      'A point stops at this many frame errors, once it has any precision asked for. With 0 and none, it runs maxFrames.',
    ),
  maxFrames: integer(1, MAX_FRAMES)
    .optional()
    .describe(
      'A point stops at this many frames: 10000 by default, 1000000 with a precision, or 1000 / target.',
    ),
  receiver: list(choice(RECEIVER_NAMES))
    .optional()
    .describe('Send coded frames: through impairments to the full receiver, or to a perfect one.'),
  payloadBytes: integer(1, MAX_PAYLOAD_BYTES).optional().describe('With receiver; 16 by default.'),
  codingRate: choice(CODING_RATES).optional().describe('With receiver; 4/5 by default.'),
  envelope: list(choice(ENVELOPES))
    .optional()
    .describe(
      'With receiver: what is done about the peaks of overlapped chirps; linear by default.',
    ),
  bandwidthHz: number(1e3, 2e6)
    .optional()
    .describe('With receiver, or with stages of the channel; 125000 by default.'),
  sampleRateHz: number(1e3, 64e6)
    .optional()
    .describe('With receiver; 4 times the bandwidth by default.'),
  carrierHz: number(0, 1e10).optional().describe('With receiver; 868000000 by default.'),
  ppm: SINGLE_VALUES.ppm
    .optional()
    .describe('With receiver: the crystal error is uniform within this; 10 by default.'),
  parameters: parameterLists.optional().describe("For a plugin's channel, by name."),
});

/** A scenario in its one spelling. What users may write is brought to it by `parseScenario`. */
export const scenarioSchema = namedKeys.extend({
  ...Object.fromEntries(OPTIONAL_SETTINGS.map((setting) => [setting.key, listFor(setting)])),
  sweep: z
    .strictObject(
      Object.fromEntries(
        Object.entries(SINGLE_VALUES).map(([key, value]) => [key, list(value).optional()]),
      ),
    )
    .optional()
    .describe('How a result file keeps a list given for a key that holds one value.'),
});

type Named = z.output<typeof namedKeys>;
type WithNames<Value> = Value extends readonly Tap[] ? NamedTaps : Value;

/** What to simulate, with every default filled in. */
export type Scenario = Named & { maxFrames: number } & {
  -readonly [Key in keyof OptionalSettings]?: (
    | WithNames<NonNullable<OptionalSettings[Key]>>
    | typeof NONE
  )[];
} & {
  /** The list given for a key that holds one value. The key itself then has the first. */
  sweep?: { [Key in SingleKey]?: NonNullable<Named[Key]>[] };
};

type OneOrMany<Value> = Value extends (infer Item)[] ? Item | readonly Item[] : Value;

interface OtherSpellings extends Record<SingleKey, unknown> {
  snrDb: string;
  ebn0Db: string;
  symbols: readonly number[];
  ricianKDb: readonly number[];
  phaseLaw: readonly Named['phaseLaw'][];
  effort: readonly Named['effort'][];
  ppm: readonly number[];
  multipath: readonly Tap[];
  parameters: Readonly<Record<string, OneOrMany<(number | string)[]>>>;
}

/** A scenario as it may be written: every key is optional, and one value stands for its list. */
export type ScenarioInput = {
  readonly [Key in keyof Scenario]?:
    | OneOrMany<Scenario[Key]>
    | (Key extends keyof OtherSpellings ? OtherSpellings[Key] : never);
};
