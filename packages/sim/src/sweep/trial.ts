import type { Random } from '@selora/dsp';

/** How one detector did on one frame. */
export interface FrameOutcome {
  lost: boolean;
  symbols: number;
  symbolErrors: number;
  bits: number;
  bitErrors: number;
}

/** Sends frames on one grid through one channel. It is made once and used for many frames. */
export interface Trial {
  /** Makes the next frame. `restart` gives that frame's random stream, from its beginning. */
  send(snrDb: number, restart: () => Random): void;
  /** Lets one detector or receiver try the frame. The next call may overwrite the outcome. */
  receive(detector: string): FrameOutcome;
}
