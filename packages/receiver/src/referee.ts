import type { Lock } from './acquire/synchronise.js';
import type { ReceivedFrame } from './frame.js';

/** Where a lock lies in time and frequency. */
interface Claim {
  readonly downSeconds: number;
  readonly symbolSeconds: number;
  readonly centreHz: number;
  readonly bandwidthHz: number;
  readonly invertIq: boolean;
}

function claimOf({ lane, downTime, frequencyBins }: Lock): Claim {
  const { bandwidthHz, offsetHz } = lane.band.settings;
  const { invertIq } = lane;
  const symbolSeconds = lane.chips / bandwidthHz;
  const centreHz = offsetHz + (invertIq ? -frequencyBins : frequencyBins) / symbolSeconds;
  return { downSeconds: downTime * symbolSeconds, symbolSeconds, centreHz, bandwidthHz, invertIq };
}

/** Whether two locks may be one transmission: the same slope, at the same time, in one place. */
function mayBeOne(a: Claim, b: Claim): boolean {
  const slopeRatio = (a.bandwidthHz * b.symbolSeconds) / (b.bandwidthHz * a.symbolSeconds);
  // A radio whose I and Q are unbalanced adds a conjugate image, mirrored about its centre.
  const apartHz = a.centreHz - (a.invertIq === b.invertIq ? b.centreHz : -b.centreHz);
  return (
    Math.abs(slopeRatio - 1) < 0.01 &&
    Math.abs(a.downSeconds - b.downSeconds) < 2 * Math.max(a.symbolSeconds, b.symbolSeconds) &&
    Math.abs(apartHz) < (a.bandwidthHz + b.bandwidthHz) / 2
  );
}

function isBetter(a: ReceivedFrame, b: ReceivedFrame): boolean {
  return (a.crc === 'ok') === (b.crc === 'ok') ? a.powerDb > b.powerDb : a.crc === 'ok';
}

/** Good CRCs on different bytes prove two transmissions. */
function areDistinct(a: ReceivedFrame, b: ReceivedFrame): boolean {
  return a.crc === 'ok' && b.crc === 'ok' && a.payload.join() !== b.payload.join();
}

/**
 * Sees that each transmission is reported once, though an echo, an image, a neighbouring channel or
 * another SF of the same slope may lock on it too. A frame waits only for its own rivals.
 */
export class Referee {
  readonly #open = new Map<Lock, Claim>();
  #held: { readonly claim: Claim; readonly frame: ReceivedFrame }[] = [];

  open(lock: Lock): void {
    this.#open.set(lock, claimOf(lock));
  }

  close(lock: Lock, frame: ReceivedFrame | undefined): void {
    this.#open.delete(lock);
    if (!frame) return;
    const claim = claimOf(lock);
    const rivals = this.#held.filter(
      (held) => mayBeOne(held.claim, claim) && !areDistinct(held.frame, frame),
    );
    if (!rivals.every((rival) => isBetter(frame, rival.frame))) return;
    this.#held = [...this.#held.filter((held) => !rivals.includes(held)), { claim, frame }];
  }

  /** Hands over the frames that nothing can still displace, in the order that they ended. */
  release(): ReceivedFrame[] {
    if (this.#held.length === 0) return [];
    const open = [...this.#open.values()];
    const free = this.#held.filter(({ claim }) => !open.some((other) => mayBeOne(claim, other)));
    this.#held = this.#held.filter((held) => !free.includes(held));
    return free
      .map(({ frame }) => frame)
      .sort((a, b) => a.startSample + a.sampleCount - (b.startSample + b.sampleCount));
  }
}
