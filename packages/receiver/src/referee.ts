import type { Claim, Hearing } from './channel/report.js';
import type { ReceivedFrame } from './frame.js';

/** This far below a frame, its own leak through the filters may turn up on any channel. */
const LEAK_DB = 35;

/** How many released frames are remembered. */
const REMEMBERED = 16;

/** Whether the chirps of one transmission could give both locks. */
function maySound(a: Claim, b: Claim): boolean {
  const slopeRatio = (a.bandwidthHz * b.symbolSeconds) / (b.bandwidthHz * a.symbolSeconds);
  const touches = (centreHz: number): boolean =>
    Math.abs(a.centreHz - centreHz) < (a.bandwidthHz + b.bandwidthHz) / 2;
  // A radio whose I and Q are unbalanced adds a conjugate image, mirrored about its centre.
  const mirrored = a.invertIq !== b.invertIq && touches(-b.centreHz);
  const leaks = Math.abs(20 * Math.log10(a.amplitude / b.amplitude)) > LEAK_DB;
  return Math.abs(slopeRatio - 1) < 0.01 && (touches(b.centreHz) || mirrored || leaks);
}

function areRivals(a: Claim, b: Claim): boolean {
  const apart = Math.abs(a.downSeconds - b.downSeconds);
  return apart < 2 * Math.max(a.symbolSeconds, b.symbolSeconds) && maySound(a, b);
}

function isBetter(a: ReceivedFrame, b: ReceivedFrame): boolean {
  const rank = ({ crc, length }: ReceivedFrame): number => (crc === 'ok' ? 2 : length ? 1 : 0);
  return rank(a) === rank(b) ? a.powerDb > b.powerDb : rank(a) > rank(b);
}

/** Good CRCs on different bytes prove two transmissions. */
function areDistinct(a: ReceivedFrame, b: ReceivedFrame): boolean {
  return a.crc === 'ok' && b.crc === 'ok' && a.payload.join() !== b.payload.join();
}

function endOf({ startSample, sampleCount }: ReceivedFrame): number {
  return startSample + sampleCount;
}

/** Whether a frame that has no header to vouch for it lies mostly inside one that has. */
function isShadowOf({ claim, frame }: Hearing, other: Hearing): boolean {
  const inside = endOf(other.frame) > frame.startSample + frame.sampleCount / 3;
  return !frame.length && !!other.frame.length && inside && maySound(claim, other.claim);
}

/**
 * Sees that each transmission is reported once, though an echo, an image, a neighbouring channel or
 * another SF of the same slope may lock on it too. A frame waits only for its own rivals.
 */
export class Referee {
  #held: Hearing[] = [];
  #released: Hearing[] = [];

  add({ claim, frame }: Hearing): void {
    const rivals = this.#held.filter(
      (held) => areRivals(held.claim, claim) && !areDistinct(held.frame, frame),
    );
    if (!rivals.every((rival) => isBetter(frame, rival.frame))) return;
    this.#held = [...this.#held.filter((held) => !rivals.includes(held)), { claim, frame }];
  }

  /** Hands over the frames that no `open` claim can still displace, in the order that they ended. */
  release(open: readonly Claim[]): ReceivedFrame[] {
    if (this.#held.length === 0) return [];
    const free = this.#held.filter(({ claim }) => !open.some((other) => areRivals(claim, other)));
    const known = [...this.#released, ...free];
    this.#held = this.#held.filter((held) => !free.includes(held));
    this.#released = known.slice(-REMEMBERED);
    return free
      .filter((entry) => !known.some((other) => isShadowOf(entry, other)))
      .map(({ frame }) => frame)
      .sort((a, b) => endOf(a) - endOf(b));
  }
}
