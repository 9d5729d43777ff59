import type { Random } from '@selora/dsp';

/** How one detector did on one frame. */
export interface FrameOutcome {
  readonly lost: boolean;
  readonly symbols: number;
  readonly symbolErrors: number;
  readonly bits: number;
  readonly bitErrors: number;
}

/** Sends frames over one link. It is made once and used for many frames. */
export interface Trial {
  /**
   * Makes the next frame, from that frame's own random stream.
   *
   * @param fadeQuantile In a weighted run: the chance of a deeper fade than this frame is to meet.
   */
  send(snrDb: number, random: Random, fadeQuantile?: number): void;
  /** Lets one detector try the frame. */
  receive(detector: string): FrameOutcome;
}
