// Whether two readings are of one transmission.
import type { Reading } from '../channel/listener.js';
import type { Claim, Hearing } from '../channel/report.js';

/** Two locks on the same chirps agree to within this many chips, and this many bins. */
const SAME_LOCK = 3;

/** A lock on a transmission's echo or image lies within this many symbols of its own. */
const SAME_TIME_SYMBOLS = 2;

/** Two frames' chirps cannot be told apart by height if their amplitudes are within this ratio. */
const SAME_HEIGHT_RATIO = 1.06;

export function isSameLock(a: Claim, b: Claim): boolean {
  const { symbolSeconds, bandwidthHz, invertIq } = a;
  return (
    symbolSeconds === b.symbolSeconds &&
    bandwidthHz === b.bandwidthHz &&
    invertIq === b.invertIq &&
    Math.abs(a.downSeconds - b.downSeconds) * bandwidthHz < SAME_LOCK &&
    Math.abs(a.centreHz - b.centreHz) * symbolSeconds < SAME_LOCK
  );
}

/**
 * Whether a frame with no CRC, heard with a failed one cancelled, may hold that one's blocks. If the
 * failed one took some of this frame's chirps, it left its own, and they may fit the code as well.
 */
export function mayHaveTraded({ claim, frame }: Reading, { claim: failed }: Reading): boolean {
  const ratio = Math.max(claim.amplitude / failed.amplitude, failed.amplitude / claim.amplitude);
  const hasSameChirps =
    claim.symbolSeconds === failed.symbolSeconds && claim.invertIq === failed.invertIq;
  return frame?.crc === 'none' && hasSameChirps && ratio < SAME_HEIGHT_RATIO;
}

/**
 * Whether a reading only repeats a sound frame: it is that frame again, or what cancelling left of
 * it, or its echo or image. A good CRC on other bytes proves that it does not.
 */
export function repeats({ claim, frame }: Reading, { claim: of, frame: sound }: Hearing): boolean {
  const length = sound.payload.length;
  const alike =
    frame?.payload.length === length
      ? frame.payload.filter((byte, i) => byte === sound.payload[i]).length
      : -1;
  const symbolSeconds = Math.max(claim.symbolSeconds, of.symbolSeconds);
  const together = Math.abs(claim.downSeconds - of.downSeconds) < SAME_TIME_SYMBOLS * symbolSeconds;
  if (frame?.crc === 'ok') return together && alike === length;
  return isSameLock(claim, of) || (together && frame?.crc === 'none' && alike >= length / 2);
}
