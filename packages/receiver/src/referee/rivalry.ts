// When two hearings are one transmission, and which of them to keep.
import { chipBandwidthHz } from '@selora/modem';
import type { Claim, Hearing } from '../channel/report.js';
import { isSound, type ReceivedFrame } from '../frame.js';
import { wrap } from '../wrap.js';

/** This far below a frame, its own leak through the filters may turn up on any channel. */
const LEAK_DB = 35;

/** And this far below, on the next channel, since a chirp spills over its edges where it folds. */
const SPILL_DB = 15;

/** Heard off its true frequency, a frame's down-chirps seem to move by up to a symbol. */
const RIVAL_SYMBOLS = 2;

/** A channel's receiver finds a carrier that is up to this part of the bandwidth away. */
const SAME_CARRIER_PART = 1 / 4;

/** With this much energy in a symbol over the noise, a frame has no wrong byte from noise alone. */
const CLEAR_SYMBOL_SNR_DB = 16;

/** A printed bandwidth and the chip's own give slopes that differ by less than this part. */
const SAME_SLOPE_PART = 0.01;

/** Two payloads with this part of their bytes equal may be one, with some wrong in a faint copy. */
const COPY_LIKENESS = 1 / 2;

/** A frame is another's shadow only if at least this part of it comes before that one's end. */
const SHADOWED_PART = 1 / 3;

/** How the chirps of one transmission could give both of two locks. */
type Path = 'overlap' | 'afar';

/** How far a lock lies from a frequency, the shorter way round. */
function distanceHz({ centreHz, sampleRateHz }: Claim, otherHz: number): number {
  return Math.abs(wrap(centreHz - otherHz, sampleRateHz));
}

export function overlap(a: Claim, b: Claim): boolean {
  return distanceHz(a, b.centreHz) < (a.bandwidthHz + b.bandwidthHz) / 2;
}

function pathBetween(a: Claim, b: Claim): Path | undefined {
  const slopeRatio = (a.bandwidthHz * b.symbolSeconds) / (b.bandwidthHz * a.symbolSeconds);
  const sameSlope = Math.abs(slopeRatio - 1) < SAME_SLOPE_PART;
  if (sameSlope && overlap(a, b)) return 'overlap';
  const apartDb = Math.abs(20 * Math.log10(a.amplitude / b.amplitude));
  // A radio's harmonics have a multiple of the slope.
  if (apartDb > LEAK_DB) return 'afar';
  const touchingHz = (a.bandwidthHz + b.bandwidthHz) / 2;
  // A radio whose I and Q are unbalanced adds a conjugate image, mirrored about its centre.
  const mirrored = a.invertIq !== b.invertIq && distanceHz(a, -b.centreHz) < touchingHz;
  const spills = apartDb > SPILL_DB && distanceHz(a, b.centreHz) < 2 * touchingHz;
  return sameSlope && (mirrored || spills) ? 'afar' : undefined;
}

/** How far from a lock its rivals lie at most, unless their own reach is longer. */
export function rivalReachSeconds({ symbolSeconds }: Claim): number {
  return RIVAL_SYMBOLS * symbolSeconds;
}

/** Whether two locks may be one transmission, by their times, frequencies and levels. */
export function areRivals(a: Claim, b: Claim): boolean {
  const apart = Math.abs(a.downSeconds - b.downSeconds);
  const reach = Math.max(rivalReachSeconds(a), rivalReachSeconds(b));
  return apart < reach && pathBetween(a, b) !== undefined;
}

/** How much vouches for a frame. */
export function rankOf(frame: ReceivedFrame): number {
  if (isSound(frame)) return frame.crc === 'ok' ? 3 : 2;
  return frame.length === null ? 0 : 1;
}

/** The part of two payloads' bytes that are equal; 0 if their lengths differ. */
function likeness({ payload: a }: ReceivedFrame, { payload: b }: ReceivedFrame): number {
  if (a.length !== b.length) return 0;
  return a.length === 0 ? 1 : a.filter((byte, i) => byte === b[i]).length / a.length;
}

function hasTrueBytes({ crc, snrDb, sf }: ReceivedFrame): boolean {
  return crc === 'ok' || snrDb + 10 * Math.log10(2 ** sf) > CLEAR_SYMBOL_SNR_DB;
}

/** Whether the bytes of two rivals prove that they are two transmissions. */
function areDistinct(a: Hearing, b: Hearing): boolean {
  if (!isSound(a.frame) || !isSound(b.frame)) return false;
  const alike = likeness(a.frame, b.frame);
  if (alike === 1) return false;
  if (a.frame.crc === 'ok' && b.frame.crc === 'ok') return true;
  // Heard through part of its sweep, or as another SF, a frame can give wrong bytes that fit.
  const isAskew =
    a.claim.bandwidthHz !== b.claim.bandwidthHz ||
    distanceHz(a.claim, b.claim.centreHz) > SAME_CARRIER_PART * a.claim.bandwidthHz;
  const samePolarity = a.claim.invertIq === b.claim.invertIq;
  if (isAskew && samePolarity && pathBetween(a.claim, b.claim) === 'overlap') return false;
  return alike < COPY_LIKENESS || (hasTrueBytes(a.frame) && hasTrueBytes(b.frame));
}

/** A printed bandwidth and the chip's own both hear a frame; the truer needs less of a clock error. */
function areOneBandwidth({ bandwidthHz: a }: Claim, { bandwidthHz: b }: Claim): boolean {
  return a !== b && chipBandwidthHz(a) === chipBandwidthHz(b);
}

/** Whether two channels have found the very same chirps, to within a chip and a bin. */
function areOneLock(a: Claim, b: Claim): boolean {
  return (
    a.bandwidthHz === b.bandwidthHz &&
    a.symbolSeconds === b.symbolSeconds &&
    a.invertIq === b.invertIq &&
    Math.abs(a.downSeconds - b.downSeconds) * a.bandwidthHz < 1 &&
    distanceHz(a, b.centreHz) * a.symbolSeconds < 1
  );
}

/** If two hearings are one transmission, the one to keep; of equals, the first. */
export function betterOf(a: Hearing, b: Hearing): Hearing | undefined {
  if (!areRivals(a.claim, b.claim) || areDistinct(a, b)) return undefined;
  const louder = b.frame.powerDb > a.frame.powerDb ? b : a;
  const lead = rankOf(a.frame) - rankOf(b.frame);
  if (lead === 0 && areOneBandwidth(a.claim, b.claim)) {
    return Math.abs(b.frame.clockPpm) < Math.abs(a.frame.clockPpm) ? b : a;
  }
  if (lead === 0 && areOneLock(a.claim, b.claim)) {
    // A channel that woke during the preamble has missed the frame's start.
    const lateSeconds = (a.frame.startSample - b.frame.startSample) / a.claim.sampleRateHz;
    if (Math.abs(lateSeconds) * a.claim.bandwidthHz > 1) return lateSeconds > 0 ? b : a;
  }
  if (lead === 0) return louder;
  const sounder = lead > 0 ? a : b;
  // An image or a leak is weaker than its source, so a loud frame is not the copy of a faint one.
  return sounder === louder || pathBetween(a.claim, b.claim) === 'overlap' ? sounder : undefined;
}

export function endOf({ startSample, sampleCount }: ReceivedFrame): number {
  return startSample + sampleCount;
}

/** Whether a frame that has no header to vouch for it lies mostly inside one that has. */
export function isShadowOf({ claim, frame }: Hearing, other: Hearing): boolean {
  if (frame.length !== null || other.frame.length === null) return false;
  const inside = endOf(other.frame) > frame.startSample + SHADOWED_PART * frame.sampleCount;
  // A loud preamble repeats, so a much narrower or slower lane can find a tone in it too.
  const isUnder = overlap(claim, other.claim) && other.frame.powerDb - frame.powerDb > SPILL_DB;
  return inside && (isUnder || pathBetween(claim, other.claim) !== undefined);
}
