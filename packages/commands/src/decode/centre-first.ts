import { isSound, type ReceivedFrame } from '@selora/receiver';

function endOf({ startSample, sampleCount }: ReceivedFrame): number {
  return startSample + sampleCount;
}

function overlap(a: ReceivedFrame, b: ReceivedFrame): boolean {
  const apartHz = Math.abs(a.offsetHz + a.cfoHz - b.offsetHz - b.cfoHz);
  const touchingHz = (a.bandwidthHz + b.bandwidthHz) / 2;
  return a.startSample < endOf(b) && b.startSample < endOf(a) && apartHz <= touchingHz;
}

/**
 * Joins the frames of a file's centre with those of the scan that follows if none of them is sound.
 * Until one is, they are held back, since each may be a frame beside the centre, heard in part.
 */
export class CentreFirst {
  /** Whether the centre has given a sound frame. */
  settled = false;
  #held: ReceivedFrame[] = [];

  constructor(private readonly report: (frame: ReceivedFrame) => void) {}

  readonly fromCentre = (frame: ReceivedFrame): void => {
    this.#held.push(frame);
    this.settled ||= isSound(frame);
    if (this.settled) this.finish();
  };

  readonly fromScan = (frame: ReceivedFrame): void => {
    if (!isSound(frame) && this.#held.some((held) => overlap(held, frame))) return;
    const others = this.#held.filter((held) => !overlap(held, frame));
    this.#held = others.filter((held) => endOf(held) > frame.startSample);
    for (const held of others) if (endOf(held) <= frame.startSample) this.report(held);
    this.report(frame);
  };

  /** Reports what is still held. */
  finish(): void {
    for (const frame of this.#held.splice(0)) this.report(frame);
  }
}
