import type { ChannelState } from '@selora/channel';
import type { Complex, ComplexBuffer, Random } from '@selora/dsp';

/** A frame at the receiver, with the truth about what happened to it. `knowledge.ts` alone reads it. */
export type Arrival = { readonly antennas: readonly ComplexBuffer[] } & (
  | {
      /** The whole channel, at one antenna. */
      readonly gain: Complex;
      /** In one sample. */
      readonly noisePower: number;
    }
  | {
      /** The whole channel, in the samples of `antennas`. It is new, and may be changed. */
      state(): ChannelState;
      /** How many of those samples the frame would fill without echoes. */
      readonly frameSamples: number;
    }
);

/** All between transmitter and detector. */
export interface Medium {
  /** The rate at which it takes a frame. */
  readonly sentSamplesPerChip: number;
  /**
   * Draws the fade and the rest of what the next frame will meet, but for the noise.
   *
   * @param fadeQuantile Chooses how deep a block fade is, by the chance of a deeper one.
   */
  draw(snrDb: number, random: Random, fadeQuantile?: number): void;
  /** Takes that frame to the receiver. Where it can, it changes the samples in place. */
  carry(sent: ComplexBuffer, random: Random): Arrival;
}
