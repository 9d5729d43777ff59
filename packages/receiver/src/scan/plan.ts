import { GROUP_BINS } from '@selora/dsp/internal';
import { maxDriftBinsOver } from '../acquire/drift.js';
import type { SearchedSettings } from '../options.js';

/** How many bandwidths wide a strip may be. A wider one wastes less at its edges, but outgrows the cache. */
const STRIP_WIDTHS = [2, 4, 8, 16, 32];

/** What each doubling of a strip's width adds to the cost of a sample. */
const COST_OF_DOUBLING = 0.04;

/**
 * One strip serves a recording that is this much wider, such as 2 MHz of 2.048 MS/s, as long as a
 * frame at the very edge still has most of its sweep inside. Radios roll off there in any case.
 */
const EDGE_SLACK = { ofRate: 0.03, ofBandwidth: 0.8 };

/** A tone that drifts by half of this, in bins a symbol, is nearly as well seen as a steady one. */
const DRIFT_STEP_BINS = 0.44;

/** Measured, in units of what one doubling of a transform's size adds for one sample. */
const WATCH_COSTS = { ofSums: 2.5, ofWindow: 1000 };

/** A part of the recording's band, at a rate that makes each symbol a power of two of samples. */
export interface Strip {
  readonly rateHz: number;
  /** A multiple of the bins in a whitening group. */
  readonly centreBins: number;
  /** The longest symbol that is looked for in it, in samples. */
  readonly windowLength: number;
}

/** One bandwidth, SF and polarity, looked for in one strip. */
export interface Watch {
  readonly strip: Strip;
  readonly bandwidthHz: number;
  readonly sf: number;
  readonly invertIq: boolean;
}

/** How many bandwidths wide a watch's strip is, and so how many samples it has for a chip. */
export function widthOf({ strip, bandwidthHz }: Watch): number {
  return Math.round(strip.rateHz / bandwidthHz);
}

/** How many samples a watch has for a symbol. */
export function sizeOf(watch: Watch): number {
  return widthOf(watch) * 2 ** watch.sf;
}

/** Drifts in bins a symbol, from 0 outwards, of which one is within half a step of any that is sought. */
export function driftsOf({ sf, bandwidthHz }: Watch, stepBins = DRIFT_STEP_BINS): number[] {
  const maxBins = maxDriftBinsOver(2 ** sf / bandwidthHz);
  const drifts = [0];
  for (let i = 1; (i - 0.5) * stepBins < maxBins; i++) drifts.push(i * stepBins, -i * stepBins);
  return drifts;
}

/** The nearest number of bins that is a whole number of whitening groups. */
export function wholeGroups(bins: number): number {
  return GROUP_BINS * Math.round(bins / GROUP_BINS);
}

/** Every watch of a scan. Those that share a strip share its object, and follow each other. */
export function planWatches(
  sampleRateHz: number,
  binHz: number,
  searched: SearchedSettings,
): Watch[] {
  const strips = new Map<string, Watch[]>();
  // The narrowest bandwidth comes first, and has a strip's longest symbols.
  for (const bandwidthHz of searched.bandwidthHz) {
    const { width, centresBins } = tile(sampleRateHz, bandwidthHz, binHz);
    for (const centreBins of centresBins) {
      const rateHz = width * bandwidthHz;
      const key = `${rateHz} ${centreBins}`;
      const watches = strips.get(key) ?? [];
      const windowLength = width * 2 ** Math.max(...searched.sf);
      const strip = watches[0]?.strip ?? { rateHz, centreBins, windowLength };
      for (const sf of searched.sf) {
        for (const invertIq of searched.invertIq)
          watches.push({ strip, bandwidthHz, sf, invertIq });
      }
      strips.set(key, watches);
    }
  }
  return [...strips.values()].flat();
}

/** The cheapest strips of which one holds the whole of a frame, wherever that lies. */
function tile(
  sampleRateHz: number,
  bandwidthHz: number,
  binHz: number,
): { width: number; centresBins: number[] } {
  const slackHz = Math.min(EDGE_SLACK.ofRate * sampleRateHz, EDGE_SLACK.ofBandwidth * bandwidthHz);
  const rangeHz = sampleRateHz - bandwidthHz;
  const tilings = STRIP_WIDTHS.map((width) => {
    // A strip's centre and its edges are each rounded to whole groups.
    const servedHz = (width - 1) * bandwidthHz - 2 * GROUP_BINS * binHz;
    const count = width * bandwidthHz + slackHz >= sampleRateHz ? 1 : Math.ceil(rangeHz / servedHz);
    return { width, count, cost: count * width * (1 + COST_OF_DOUBLING * Math.log2(width)) };
  });
  const { width, count } = tilings.reduce((best, next) => (next.cost < best.cost ? next : best));
  const centresBins = Array.from({ length: count }, (_, i) => {
    const centreHz = ((i + 0.5) / count - 0.5) * rangeHz;
    return wholeGroups(centreHz / binHz);
  });
  return { width, centresBins };
}

function costOf(watch: Watch): number {
  const size = sizeOf(watch);
  const { ofSums, ofWindow } = WATCH_COSTS;
  return watch.strip.rateHz * (Math.log2(size) + ofSums * driftsOf(watch).length + ofWindow / size);
}

/** The watches of one of `count` threads: a run of the list, with an even part of its cost. */
export function shareOf(watches: readonly Watch[], index: number, count: number): Watch[] {
  const total = watches.reduce((sum, watch) => sum + costOf(watch), 0);
  let before = 0;
  return watches.filter((watch) => {
    const middle = before + costOf(watch) / 2;
    before += costOf(watch);
    return Math.floor((count * middle) / total) === index;
  });
}
