import { EXAMINED_SYMBOLS } from './lines.js';

/** A channel starts this many symbols before the preamble that wakes it seems to. */
export const LEAD_SYMBOLS = 3;

/** How far a second look, or the channel that it wakes, reaches back from the latest window's end. */
export const LOOK_BACK_SYMBOLS = EXAMINED_SYMBOLS + LEAD_SYMBOLS;

/** A preamble, for which a channel should be listening. It is plain data. */
export interface Wake {
  readonly sf: number;
  readonly invertIq: boolean;
  readonly bandwidthHz: number;
  /** Its carrier, to about a sixteenth of the bandwidth. */
  readonly offsetHz: number;
  /** Where its first chirp that was seen begins, and where the last ends. */
  readonly startSample: number;
  readonly endSample: number;
  readonly symbolSamples: number;
  /** Of a typical chirp, in units of the noise around it. */
  readonly power: number;
}

/** A wake's carrier is known to within this part of its bandwidth, with room to spare. */
const SAME_CARRIER_PART = 1 / 8;

/** A loud preamble is seen again, in part, up to this part of its bandwidth from where it is. */
const SKIRT_PART = 0.8;

/** Such a sighting has under this part of the power. */
const SKIRT_POWER = 0.7;

export function isAt(wake: Wake, offsetHz: number): boolean {
  return Math.abs(wake.offsetHz - offsetHz) <= SAME_CARRIER_PART * wake.bandwidthHz;
}

/** Whether a wake is a poorer sighting of a known preamble: off its carrier, or as a wider one of its slope. */
export function isSkirtOf(wake: Wake, known: Wake): boolean {
  return (
    Math.abs(wake.offsetHz - known.offsetHz) < SKIRT_PART * known.bandwidthHz &&
    wake.bandwidthHz / known.bandwidthHz === 2 ** ((wake.sf - known.sf) / 2) &&
    wake.invertIq === known.invertIq &&
    (wake.sf === known.sf ? !isAt(known, wake.offsetHz) : wake.sf > known.sf) &&
    wake.power < SKIRT_POWER * known.power &&
    wake.startSample < known.endSample &&
    known.startSample < wake.endSample
  );
}

/** The best first, and in one order however they were gathered. */
export function byPromise(a: Wake, b: Wake): number {
  return (
    b.power - a.power ||
    a.startSample - b.startSample ||
    a.offsetHz - b.offsetHz ||
    a.bandwidthHz - b.bandwidthHz ||
    a.sf - b.sf ||
    Number(a.invertIq) - Number(b.invertIq)
  );
}
