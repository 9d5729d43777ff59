import { type Capture, startingAt } from './captures.js';
import type { Container, Notify } from './container.js';
import type { NameFacts } from './file-name.js';
import type { Sidecar } from './sidecar.js';

/** What one source says of a recording. */
export interface Facts {
  readonly sampleRateHz?: number;
  readonly centreHz?: number;
  /** Of the first sample, in milliseconds since 1970. */
  readonly timeMs?: number;
}

/** The sources, the most trusted first. */
interface Sources {
  readonly given: Facts;
  readonly container: Pick<Container, 'sampleRateHz' | 'captures'>;
  readonly sidecar?: Sidecar;
  readonly name: NameFacts;
  /** What an earlier run assumed, and stored as an assumption. */
  readonly assumedRateHz?: number;
}

export interface SettledFacts {
  /** Undefined if nothing gave it. */
  readonly sampleRateHz?: number;
  /** Why `sampleRateHz` is only a guess, if it is. A guess is never written as a fact. */
  readonly rateGuess?: 'ambiguous-name' | 'assumed';
  /** In order; at least one. */
  readonly captures: readonly Capture[];
  /** The time in a name whose zone is unknown, in ISO 8601. The captures do not rest on it. */
  readonly localTime?: string;
}

/** Takes each fact from the most trusted source that has it, and says where if that is not plain. */
export function settleFacts(sources: Sources, notify: Notify): SettledFacts {
  const { given, container, name } = sources;
  const has = (key: 'centreHz' | 'timeMs'): boolean =>
    container.captures.some((capture) => capture[key] !== undefined);
  const centreHz = given.centreHz ?? (has('centreHz') ? undefined : inferCentre(sources, notify));
  const timeMs = given.timeMs ?? (has('timeMs') ? undefined : name.timeMs);
  const tuned = container.captures.map((each) => (centreHz ? { ...each, centreHz } : each));
  const captures = timeMs === undefined ? tuned : startingAt(tuned, timeMs);
  return { ...settleRate(sources, notify), captures, localTime: name.localTime };
}

function inferCentre({ sidecar, name }: Sources, notify: Notify): number | undefined {
  const centreHz = sidecar?.centreHz ?? name.centreHz;
  const source = sidecar?.centreHz ? sidecar.name : "the file's name";
  if (centreHz) notify(`${source} gives a centre frequency of ${centreHz / 1e6} MHz`);
  return centreHz;
}

function settleRate(
  { given, container, sidecar, name, assumedRateHz }: Sources,
  notify: Notify,
): Pick<SettledFacts, 'sampleRateHz' | 'rateGuess'> {
  const stated = given.sampleRateHz ?? container.sampleRateHz;
  if (stated !== undefined) return { sampleRateHz: stated };
  if (assumedRateHz !== undefined) {
    notify(`the metadata's sample rate, ${assumedRateHz} S/s, was assumed and may be wrong`);
    return { sampleRateHz: assumedRateHz, rateGuess: 'assumed' };
  }
  const sampleRateHz = sidecar?.sampleRateHz ?? name.sampleRateHz;
  if (sampleRateHz === undefined) return { sampleRateHz };
  if (!sidecar?.sampleRateHz && name.isRateAmbiguous) {
    notify(
      `the file's name is ambiguous: ${sampleRateHz / 1000}k may be the sample rate or the LoRa bandwidth`,
    );
    return { sampleRateHz, rateGuess: 'ambiguous-name' };
  }
  const source = sidecar?.sampleRateHz ? sidecar.name : "the file's name";
  notify(`${source} gives a sample rate of ${sampleRateHz} S/s`);
  return { sampleRateHz };
}
