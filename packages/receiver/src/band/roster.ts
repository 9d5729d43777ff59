import { Extractor } from '@selora/dsp/internal';
import {
  byPromise,
  isAt,
  isSkirtOf,
  LEAD_SYMBOLS,
  LOOK_BACK_SYMBOLS,
  type Wake,
} from '../scan/wake.js';
import { type ChannelKind, isOneLane } from './channel-kinds.js';
import type { Duty, DutyReport } from './duty.js';
import type { BandPlan } from './plan.js';

/** A channel stays awake this many symbols after a preamble was last seen, to see it for itself. */
const STAY_SYMBOLS = 4;

/**
 * While less than this is awake with every SF and polarity, a new channel has them all too, and can
 * take one kind of frame off another. Beyond it, a channel listens only for the kind that woke it.
 */
const FULL_SEARCH_HZ = 500_000;

/** To hear a frame matters more than to untangle it, so only this part of the memory goes to that. */
const UNTANGLING_PART = 1 / 2;

/** The most channels that a scan keeps awake, which bounds its time. */
const MAX_AWAKE = 128;

/** A channel that is awake. */
interface Entry {
  duty: Duty;
  readonly kind: ChannelKind;
  readonly crew: number;
}

/**
 * Decides which channels are awake, of what kind, and which crew has each. Only that last depends on
 * how many crews there are, and a channel hears the same in any of them.
 */
export class Roster {
  /** How many preambles found no room for another channel. */
  missedPreambles = 0;
  readonly #plan: BandPlan;
  readonly #crewCount: number;
  #awake: Entry[] = [];
  /** The preambles that may not yet have ended. */
  #recent: Wake[] = [];
  #nextId = 0;

  constructor(plan: BandPlan, crewCount: number) {
    this.#plan = plan;
    this.#crewCount = crewCount;
  }

  /** For each crew, the duties that a step's wakes begin or lengthen. */
  assign(step: number, wakes: readonly Wake[]): Duty[][] {
    const { offsetsHz, stepSamples } = this.#plan;
    const named = step === 0 ? offsetsHz : [];
    const entries = named.map((offsetHz) => this.#open(0, offsetHz, 0, Number.POSITIVE_INFINITY));
    this.#recent = this.#recent.filter(
      ({ endSample, symbolSamples }) =>
        endSample + LOOK_BACK_SYMBOLS * symbolSamples > step * stepSamples,
    );
    for (const wake of wakes.toSorted(byPromise)) {
      if (this.#recent.some((known) => isSkirtOf(wake, known))) continue;
      this.#recent.push(wake);
      const entry = this.#entryFor(wake, step);
      if (entry) entries.push(entry);
      else this.missedPreambles++;
    }
    const duties = Array.from({ length: this.#crewCount }, (): Duty[] => []);
    for (const { crew, duty } of entries) duties[crew].push(duty);
    return duties;
  }

  /** Takes all the crews' reports for a step, and gives them in the order of their channels. */
  settle(reports: readonly DutyReport[]): DutyReport[] {
    const asleep = new Set(reports.filter((report) => report.asleep).map(({ id }) => id));
    this.#awake = this.#awake.filter(({ duty }) => !asleep.has(duty.id));
    return reports.toSorted((a, b) => a.id - b.id);
  }

  #entryFor(wake: Wake, step: number): Entry | undefined {
    const { binHz, stepSamples, lookBackSteps } = this.#plan;
    const { startSample, symbolSamples } = wake;
    const untilSample = wake.endSample + STAY_SYMBOLS * symbolSamples;
    const stepOf = (sample: number): number =>
      Math.max(0, step - lookBackSteps, Math.floor(sample / stepSamples));
    const serving = this.#awake.find(
      ({ duty, kind }) =>
        isAt(wake, duty.offsetHz) && hears(kind, wake) && duty.firstStep <= stepOf(startSample),
    );
    if (serving) {
      if (untilSample > serving.duty.untilSample) serving.duty = { ...serving.duty, untilSample };
      return serving;
    }
    const kindIndex = this.#bestKindFor(wake);
    if (kindIndex < 0 || this.#awake.length >= MAX_AWAKE) return undefined;
    // The carrier is not known more finely than this, and such a channel needs no mixer.
    const gridHz = Extractor.seamlessBins * binHz;
    const firstStep = stepOf(startSample - LEAD_SYMBOLS * symbolSamples);
    return this.#open(
      kindIndex,
      gridHz * Math.round(wake.offsetHz / gridHz),
      firstStep,
      untilSample,
    );
  }

  /** Of those that there is room for; -1 if there is none. */
  #bestKindFor(wake: Wake): number {
    const { kinds, channelWords } = this.#plan;
    const words = totalOf(this.#awake, wordsOf);
    const fullHz = totalOf(this.#awake, (kind) => (isOneLane(kind) ? 0 : widthOf(kind)));
    return kinds.findIndex(
      (kind) =>
        hears(kind, wake) &&
        (fullHz < FULL_SEARCH_HZ || isOneLane(kind)) &&
        words + kind.words <= (kind.tapeSamples > 0 ? UNTANGLING_PART : 1) * channelWords,
    );
  }

  #open(kindIndex: number, offsetHz: number, firstStep: number, untilSample: number): Entry {
    const duty = { id: this.#nextId++, kindIndex, offsetHz, firstStep, untilSample };
    const kind = this.#plan.kinds[kindIndex];
    const entry = { duty, kind, crew: this.#crewFor(kind) };
    this.#awake.push(entry);
    return entry;
  }

  /** The idlest that has room in its share of the memory, or else the one that lacks the least. */
  #crewFor({ words }: ChannelKind): number {
    const shareWords = this.#plan.channelWords / this.#crewCount;
    const crews = Array.from({ length: this.#crewCount }, (_, crew) => {
      const own = this.#awake.filter((entry) => entry.crew === crew);
      const lackingWords = Math.max(0, totalOf(own, wordsOf) + words - shareWords);
      return { crew, lackingWords, loadHz: totalOf(own, widthOf) };
    });
    return crews.sort((a, b) => a.lackingWords - b.lackingWords || a.loadHz - b.loadHz)[0].crew;
  }
}

const wordsOf = ({ words }: ChannelKind): number => words;
const widthOf = ({ plan }: ChannelKind): number => plan.bandwidthHz[0];

function totalOf(entries: readonly Entry[], measure: (kind: ChannelKind) => number): number {
  return entries.reduce((sum, { kind }) => sum + measure(kind), 0);
}

function hears({ plan }: ChannelKind, { bandwidthHz, sf, invertIq }: Wake): boolean {
  return (
    plan.bandwidthHz[0] === bandwidthHz && plan.sf.includes(sf) && plan.invertIq.includes(invertIq)
  );
}
