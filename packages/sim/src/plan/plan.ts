import { airtimeSeconds, type Envelope } from '@selora/modem';
import type { SimulationResult } from '../result/schema.js';
import { type Curve, listCurves } from '../scenario/curves.js';
import { parseScenario } from '../scenario/parse.js';
import { requireRunnable } from '../scenario/runnable.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';
import { type FramePower, measureFrames } from './frame-power.js';
import { requireStored, STORED_OVERLAPS, STORED_SFS, storedSnrDb } from './stored-snr.js';

/** What is held equal between choices: the power of one chirp, the mean power, or the peak power. */
export const POWER_BUDGETS = ['chirp', 'average', 'peak'] as const;
export type PowerBudget = (typeof POWER_BUDGETS)[number];

/** One way to send the payload. */
export interface LinkChoice extends Pick<Curve, 'sf' | 'overlap' | 'phaseLaw'>, FramePower {
  /** `linear` for plain LoRa, and if left out. */
  readonly envelope?: Envelope;
  /** From the start of the preamble to the end of the last chirp. */
  readonly airtimeSeconds: number;
  /** Payload bits delivered for each second on the air, at the target loss. */
  readonly goodputBitsPerSecond: number;
  /** The peak power over the mean power. */
  readonly paprDb: number;
  /** Each budget's power over the noise power in the bandwidth; null if no SNR is enough. */
  readonly snrDb: Record<PowerBudget, number> | null;
  /** The budgets under which no other choice is both as fast and as sensitive. */
  readonly unbeaten: PowerBudget[];
  /** For each budget, the SF of a plain LoRa choice that beats this one, if there is one. */
  readonly beatenByPlainSf: Partial<Record<PowerBudget, number>>;
}

export interface LinkPlan {
  readonly formatVersion: 1;
  readonly scenario: Scenario;
  readonly source: 'stored' | 'live';
  readonly choices: readonly LinkChoice[];
}

export interface PlanOptions {
  /** Pass `simulate` or `simulateOnThreads` to measure the SNRs, in place of the stored figures. */
  readonly simulate?: (scenario: Scenario) => Promise<SimulationResult>;
}

type Measured = Omit<LinkChoice, 'unbeaten' | 'beatenByPlainSf'>;

/**
 * Compares every SF and K for one payload size, bandwidth and channel. Plain LoRa is always among
 * the choices. By default the SNRs are those at which a perfect receiver loses 10% of the frames.
 */
export async function planLink(input: ScenarioInput, options: PlanOptions = {}): Promise<LinkPlan> {
  const defaults = {
    sf: STORED_SFS,
    overlap: STORED_OVERLAPS,
    receiver: 'perfect',
    targetFer: 0.1,
  };
  const asked = parseScenario(defaults, input);
  const scenario = { ...asked, overlap: [...new Set([1, ...asked.overlap])] };
  if (scenario.channel.length > 1 || scenario.receiver?.length !== 1 || !scenario.targetFer) {
    throw new RangeError('a plan is for one channel, one receiver and a target frame loss');
  }
  const curves = listCurves(scenario);
  const envelopes = scenario.envelope?.length ?? 1;
  if (
    scenario.sweep ||
    envelopes > 1 ||
    curves.length > scenario.sf.length * scenario.overlap.length
  ) {
    throw new RangeError(
      'a plan has lists for SF and K only: give one value of every other setting',
    );
  }
  requireRunnable(scenario, curves);
  if (options.simulate === undefined) requireStored(scenario);
  const live = await options.simulate?.(scenario);
  const measured = curves.map((curve, i) =>
    measureChoice(curve, scenario, live && (live.targets?.[i].snrDb ?? null)),
  );
  const choices = measured.map((choice) => rankChoice(choice, measured));
  return { formatVersion: 1, scenario, source: live ? 'live' : 'stored', choices };
}

/** @param liveSnrDb What a simulation found, if one ran. */
function measureChoice(curve: Curve, scenario: Scenario, liveSnrDb?: number | null): Measured {
  const { sf, overlap, phaseLaw, envelope = 'linear' } = curve;
  const { payloadBytes = 0, targetFer = 0, bandwidthHz, codingRate } = scenario;
  const frame = { sf, overlap, phaseLaw, envelope, bandwidthHz, codingRate };
  const seconds = airtimeSeconds(payloadBytes, frame);
  const { meanPowerDb, peakPowerDb, ...reshaping } = measureFrames(payloadBytes, frame);
  const chirpSnrDb = liveSnrDb === undefined ? storedSnrDb(curve, scenario, reshaping) : liveSnrDb;
  return {
    sf,
    overlap,
    phaseLaw,
    envelope,
    airtimeSeconds: seconds,
    goodputBitsPerSecond: (8 * payloadBytes * (1 - targetFer)) / seconds,
    meanPowerDb,
    peakPowerDb,
    paprDb: peakPowerDb - meanPowerDb,
    snrDb:
      chirpSnrDb === null
        ? null
        : { chirp: chirpSnrDb, average: chirpSnrDb + meanPowerDb, peak: chirpSnrDb + peakPowerDb },
  };
}

function rankChoice(choice: Measured, all: readonly Measured[]): LinkChoice {
  const unbeaten: PowerBudget[] = [];
  const beatenByPlainSf: LinkChoice['beatenByPlainSf'] = {};
  for (const budget of POWER_BUDGETS) {
    const need = (each: Measured): number => each.snrDb?.[budget] ?? Number.POSITIVE_INFINITY;
    const winners = all.filter(
      (other) =>
        other.airtimeSeconds <= choice.airtimeSeconds &&
        need(other) <= need(choice) &&
        (other.airtimeSeconds < choice.airtimeSeconds || need(other) < need(choice)),
    );
    if (winners.length === 0 && choice.snrDb !== null) unbeaten.push(budget);
    const plainSfs = winners.filter((other) => other.overlap === 1).map((other) => other.sf);
    if (plainSfs.length > 0) beatenByPlainSf[budget] = Math.max(...plainSfs);
  }
  return { ...choice, unbeaten, beatenByPlainSf };
}
