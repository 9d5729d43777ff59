import type { ChannelReport, Claim, Hearing } from '../channel/report.js';
import type { Rejection } from '../demodulate/body.js';
import type { ReceivedFrame } from '../frame.js';
import {
  areRivals,
  betterOf,
  endOf,
  isShadowOf,
  overlap,
  rankOf,
  rivalReachSeconds,
} from './rivalry.js';

/** How many released frames are remembered at least: more than a busy band holds in a scan's look back. */
const REMEMBERED = 2048;

/**
 * Sees that each transmission is reported once, though an echo, an image, a neighbouring channel or
 * another SF of the same slope may lock on it too. A frame waits only for its own rivals.
 */
export class Referee {
  /** What has been left out, and why. */
  readonly counts: Record<Rejection | 'suppressedFrames', number> = {
    badHeaders: 0,
    otherSyncWords: 0,
    laterVersions: 0,
    suppressedFrames: 0,
  };
  #held: Hearing[] = [];
  readonly #released: Hearing[] = [];
  /** For each of those, the latest time at which it or an earlier one may have a rival. */
  readonly #reachSeconds: number[] = [];

  constructor(private readonly isScan: boolean) {}

  /** Takes every channel's report, and gives the frames that are settled, in the order that they ended. */
  judge(reports: readonly ChannelReport[]): ReceivedFrame[] {
    for (const { heard, rejections } of reports) {
      for (const hearing of heard) this.#add(hearing);
      for (const rejection of rejections) this.counts[rejection]++;
    }
    return this.#held.length === 0 ? [] : this.#release(reports.flatMap(({ open }) => open));
  }

  #add(hearing: Hearing): void {
    // A channel that wakes late, or looks again, hears frames that have already been given out.
    const isLateCopy = (earlier: Hearing): boolean =>
      betterOf(earlier, hearing) !== undefined && rankOf(hearing.frame) <= rankOf(earlier.frame);
    const winner =
      this.#held.find((held) => betterOf(held, hearing) === held) ??
      this.#releasedNear(hearing.claim).find(isLateCopy);
    if (winner) {
      this.#leaveOut(hearing, winner);
      return;
    }
    const beaten = this.#held.filter((held) => betterOf(held, hearing) === hearing);
    for (const held of beaten) this.#leaveOut(held, hearing);
    this.#held = [...this.#held.filter((held) => !beaten.includes(held)), hearing];
  }

  #leaveOut(loser: Hearing, winner: Hearing): void {
    // A scan's own channels overlap, so a second hearing in one place says nothing of the recording.
    if (!(this.isScan && overlap(loser.claim, winner.claim))) this.counts.suppressedFrames++;
  }

  /** The frames given out so far, but for those that are too old to be rivals of a claim. */
  #releasedNear(claim: Claim): Hearing[] {
    const fromSeconds = claim.downSeconds - rivalReachSeconds(claim);
    return this.#released.slice(
      this.#reachSeconds.findLastIndex((reach) => reach < fromSeconds) + 1,
    );
  }

  #release(open: readonly Claim[]): ReceivedFrame[] {
    const known = this.#released;
    const free = this.#held.filter(({ claim }) => !open.some((other) => areRivals(claim, other)));
    this.#held = this.#held.filter((held) => !free.includes(held));
    const reaches = this.#reachSeconds;
    known.push(...free);
    for (const { claim } of free) {
      reaches.push(Math.max(reaches.at(-1) ?? 0, claim.downSeconds + rivalReachSeconds(claim)));
    }
    const kept = free.filter((hearing) => {
      const source =
        hearing.frame.length === null && known.find((other) => isShadowOf(hearing, other));
      if (source) this.#leaveOut(hearing, source);
      return !source;
    });
    if (known.length > 2 * REMEMBERED) {
      known.splice(0, known.length - REMEMBERED);
      reaches.splice(0, reaches.length - REMEMBERED);
    }
    return Array.from(kept, ({ frame }) => frame).sort((a, b) => endOf(a) - endOf(b));
  }
}
