import type { ChannelReport } from '../channel/report.js';
import { LEAD_SYMBOLS, type Wake } from '../scan/second-look.js';
import type { BandPlan } from './plan.js';

/** A channel that is awake serves any preamble within this part of its bandwidth from its centre. */
const SERVED_PART = 1 / 8;

/** A channel stays awake this many symbols after a preamble was last seen, to see it for itself. */
const STAY_SYMBOLS = 4;

/** The most channels that a scan keeps awake. Each takes up to 3 MB. */
export const MAX_AWAKE = 128;

/** A channel to be listened to. */
export interface Duty {
  /** Channels are numbered in the order that they wake. */
  readonly id: number;
  /** Which of the band's `channelPlans` it follows. */
  readonly planIndex: number;
  readonly offsetHz: number;
  readonly firstStep: number;
  /** After this sample it may sleep, once it has nothing in hand. */
  readonly untilSample: number;
}

/** A stretch of the recording whose spectra have been written. */
export interface Step {
  readonly index: number;
  /** Where the stream ended, if it has. */
  readonly endSample?: number;
  /** Whether no step follows. */
  readonly last: boolean;
}

/** What a channel says after a step. One that has nothing to say and stays awake says nothing. */
export interface Return extends ChannelReport {
  readonly id: number;
  readonly asleep: boolean;
}

/**
 * Decides which channels are awake, and which crew has each. Only that last depends on how many
 * crews there are, and a channel hears the same in any of them.
 */
export class Roster {
  /** How many preambles found every channel taken. */
  missedPreambles = 0;
  readonly #plan: BandPlan;
  readonly #crewCount: number;
  readonly #awake = new Map<number, { duty: Duty; readonly crew: number }>();
  #nextId = 0;

  constructor(plan: BandPlan, crewCount: number) {
    this.#plan = plan;
    this.#crewCount = crewCount;
  }

  /** For each crew, the duties that a step's wakes begin or lengthen. */
  assign(step: number, wakes: readonly Wake[]): Duty[][] {
    const orders = Array.from({ length: this.#crewCount }, (): Duty[] => []);
    const named = (step === 0 ? this.#plan.offsetsHz : []).map((offsetHz) => ({
      id: this.#nextId++,
      planIndex: 0,
      offsetHz,
      firstStep: 0,
      untilSample: Number.POSITIVE_INFINITY,
    }));
    const give = (duty: Duty): void => {
      const crew = this.#awake.get(duty.id)?.crew ?? this.#idlestCrew();
      this.#awake.set(duty.id, { duty, crew });
      orders[crew].push(duty);
    };
    named.forEach(give);
    for (const wake of wakes.toSorted(byPromise)) {
      const duty = this.#dutyFor(wake, step);
      if (duty) give(duty);
      else this.missedPreambles++;
    }
    return orders;
  }

  /** Takes all the crews' returns for a step, and gives them in the order of their channels. */
  settle(returns: readonly Return[]): Return[] {
    for (const { id, asleep } of returns) if (asleep) this.#awake.delete(id);
    return returns.toSorted((a, b) => a.id - b.id);
  }

  #dutyFor(wake: Wake, step: number): Duty | undefined {
    const { channelPlans, stepSamples, lookBackSteps } = this.#plan;
    const { bandwidthHz, offsetHz, startSample, symbolSamples } = wake;
    const planIndex = channelPlans.findIndex((plan) => plan.bandwidthHz[0] === bandwidthHz);
    const untilSample = wake.endSample + STAY_SYMBOLS * symbolSamples;
    const stepOf = (sample: number): number =>
      Math.max(0, step - lookBackSteps, Math.floor(sample / stepSamples));
    for (const { duty } of this.#awake.values()) {
      const near = Math.abs(duty.offsetHz - offsetHz) <= SERVED_PART * bandwidthHz;
      if (duty.planIndex === planIndex && near && duty.firstStep <= stepOf(startSample)) {
        return { ...duty, untilSample: Math.max(duty.untilSample, untilSample) };
      }
    }
    if (this.#awake.size >= MAX_AWAKE) return undefined;
    const firstStep = stepOf(startSample - LEAD_SYMBOLS * symbolSamples);
    return { id: this.#nextId++, planIndex, offsetHz, firstStep, untilSample };
  }

  #idlestCrew(): number {
    const loadsHz = new Array<number>(this.#crewCount).fill(0);
    for (const { duty, crew } of this.#awake.values()) {
      loadsHz[crew] += this.#plan.channelPlans[duty.planIndex].bandwidthHz[0];
    }
    return loadsHz.indexOf(Math.min(...loadsHz));
  }
}

/** The best first, and in one order however they were gathered. */
function byPromise(a: Wake, b: Wake): number {
  return (
    b.score - a.score ||
    a.startSample - b.startSample ||
    a.offsetHz - b.offsetHz ||
    a.bandwidthHz - b.bandwidthHz
  );
}
