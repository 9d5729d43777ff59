import type { PointSettings } from '../scenario/curves.js';
import { type Counts, sumCounts } from '../statistics/counts.js';
import { ferInterval, serInterval } from '../statistics/interval.js';
import type { Point, StopReason } from './schema.js';

/** A point with the rates and intervals that follow from its counts. */
export function describePoint(settings: PointSettings, counts: Counts, stop: StopReason): Point {
  const { sf, overlap, phaseLaw, detector, channel, snrDb } = settings;
  return {
    sf,
    overlap,
    phaseLaw,
    detector,
    channel,
    snrDb,
    ...sumCounts(counts),
    ser: counts.symbolErrors / counts.symbols,
    serInterval: serInterval(counts),
    ber: counts.bitErrors / counts.bits,
    fer: counts.frameErrors / counts.frames,
    ferInterval: ferInterval(counts),
    stop,
  };
}
