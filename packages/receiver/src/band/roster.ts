import type { ChannelReport } from '../channel/report.js';
import type { ChannelPlan } from '../front-end/plan.js';
import { LOOK_BACK_SYMBOLS } from '../scan/second-look.js';
import { LEAD_SYMBOLS, type Wake } from '../scan/wake.js';
import type { BandPlan } from './plan.js';

/** A channel that is awake serves any preamble within this part of its bandwidth from its centre. */
const SERVED_PART = 1 / 8;

/** A channel stays awake this many symbols after a preamble was last seen, to see it for itself. */
const STAY_SYMBOLS = 4;

/**
 * While no more than this is awake with every SF and polarity, a new channel has them all too, and
 * can take one kind of frame off another. Beyond it, a channel listens only for the kind that woke it.
 */
const FULL_SEARCH_HZ = 500_000;

/** A loud preamble is seen again, in part, up to this part of its bandwidth from where it is. */
const SKIRT_PART = 0.8;

/** Such a sighting has under this part of the power. */
const SKIRT_POWER = 0.7;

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
  /** The preambles that may not yet have ended. */
  #recent: Wake[] = [];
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
    const stepStart = step * this.#plan.stepSamples;
    this.#recent = this.#recent.filter(
      ({ endSample, symbolSamples }) => endSample + LOOK_BACK_SYMBOLS * symbolSamples > stepStart,
    );
    for (const wake of wakes.toSorted(byPromise)) {
      if (this.#recent.some((known) => isSkirtOf(wake, known))) continue;
      this.#recent.push(wake);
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
    const untilSample = wake.endSample + STAY_SYMBOLS * symbolSamples;
    const stepOf = (sample: number): number =>
      Math.max(0, step - lookBackSteps, Math.floor(sample / stepSamples));
    for (const { duty } of this.#awake.values()) {
      const near = Math.abs(duty.offsetHz - offsetHz) <= SERVED_PART * bandwidthHz;
      if (
        near &&
        hears(channelPlans[duty.planIndex], wake) &&
        duty.firstStep <= stepOf(startSample)
      ) {
        return { ...duty, untilSample: Math.max(duty.untilSample, untilSample) };
      }
    }
    if (this.#awake.size >= MAX_AWAKE) return undefined;
    const fullHz = [...this.#awake.values()]
      .map(({ duty }) => channelPlans[duty.planIndex])
      .reduce((sum, plan) => sum + (isOneLane(plan) ? 0 : plan.bandwidthHz[0]), 0);
    const planIndex = channelPlans.findIndex(
      (plan) => hears(plan, wake) && (fullHz < FULL_SEARCH_HZ || isOneLane(plan)),
    );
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

function hears(plan: ChannelPlan, { bandwidthHz, sf, invertIq }: Wake): boolean {
  return (
    plan.bandwidthHz[0] === bandwidthHz && plan.sf.includes(sf) && plan.invertIq.includes(invertIq)
  );
}

function isOneLane({ sf, invertIq }: ChannelPlan): boolean {
  return sf.length === 1 && invertIq.length === 1;
}

/** Whether a wake is a poorer sighting of a known preamble: off its carrier, or as a wider one of its slope. */
function isSkirtOf(wake: Wake, known: Wake): boolean {
  const apart = Math.abs(wake.offsetHz - known.offsetHz) / known.bandwidthHz;
  return (
    wake.bandwidthHz / known.bandwidthHz === 2 ** ((wake.sf - known.sf) / 2) &&
    wake.invertIq === known.invertIq &&
    (wake.sf === known.sf ? apart > SERVED_PART : wake.sf > known.sf) &&
    apart < SKIRT_PART &&
    wake.power < SKIRT_POWER * known.power &&
    wake.startSample < known.endSample &&
    known.startSample < wake.endSample
  );
}

/** The best first, and in one order however they were gathered. */
function byPromise(a: Wake, b: Wake): number {
  return (
    b.power - a.power ||
    a.startSample - b.startSample ||
    a.offsetHz - b.offsetHz ||
    a.bandwidthHz - b.bandwidthHz ||
    a.sf - b.sf ||
    Number(a.invertIq) - Number(b.invertIq)
  );
}
