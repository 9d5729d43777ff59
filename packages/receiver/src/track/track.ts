/**
 * A transmitter's carrier and clock as seen at one moment. Time is in symbols, so a frequency in
 * turns a symbol is also one in bins of the dechirped spectrum. Carrier and clock are separate
 * throughout: neither is ever inferred from the other.
 */
export interface Track {
  readonly time: number;
  readonly phaseTurns: number;
  readonly frequencyBins: number;
  /** The change of frequency in a symbol. */
  readonly driftBins: number;
  /** How late the chirps come. */
  readonly delayChips: number;
  /** The change of delay in a symbol: the clock error. */
  readonly slipChips: number;
}

/** No offset of any kind. */
export const NOMINAL_TRACK: Track = carrierTrack(0, 0, 0);

/** A track with a carrier and no delay. */
export function carrierTrack(time: number, frequencyBins: number, driftBins: number): Track {
  return { time, phaseTurns: 0, frequencyBins, driftBins, delayChips: 0, slipChips: 0 };
}

/** When the middle comes of the chirp that, but for the delay, begins at `start`. */
export function middleOfChirp(track: Track, start: number, chips: number): number {
  const delayChips = track.delayChips + track.slipChips * (start + 0.5 - track.time);
  return start + 0.5 + delayChips / chips;
}

/** Carries a track to the middle of that chirp. */
export function trackOfChirp(track: Track, start: number, chips: number): Track {
  return trackAt(track, middleOfChirp(track, start, chips));
}

/** Carries a track to another time. */
export function trackAt(track: Track, time: number): Track {
  const { frequencyBins, driftBins, delayChips, slipChips } = track;
  const elapsed = time - track.time;
  return {
    time,
    phaseTurns: track.phaseTurns + elapsed * (frequencyBins + (elapsed * driftBins) / 2),
    frequencyBins: frequencyBins + elapsed * driftBins,
    driftBins,
    delayChips: delayChips + elapsed * slipChips,
    slipChips,
  };
}

/** A track with some of its quantities raised. A spread would give V8 another shape of object. */
export function movedTrack(
  track: Track,
  by: Partial<Pick<Track, 'frequencyBins' | 'driftBins' | 'delayChips'>>,
): Track {
  return {
    time: track.time,
    phaseTurns: track.phaseTurns,
    frequencyBins: track.frequencyBins + (by.frequencyBins ?? 0),
    driftBins: track.driftBins + (by.driftBins ?? 0),
    delayChips: track.delayChips + (by.delayChips ?? 0),
    slipChips: track.slipChips,
  };
}
