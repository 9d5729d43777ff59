import { burstChips, createOverlapGrid, type OverlapGrid } from '@selora/dsp';
import {
  decodeHeader,
  HEADER_SYMBOLS,
  needsLdro,
  type RankedSymbol,
  readSyncWord,
  symbolCount,
} from '@selora/modem';
import type { Lock } from '../acquire/synchronise.js';
import type { ReceivedFrame } from '../frame.js';
import type { Task } from '../lane.js';
import type { ReceiverOptions } from '../options.js';
import { type Track, trackOfChirp } from '../track/track.js';
import type { Detectors } from './detectors.js';
import { OverlappedSource } from './overlapped-source.js';
import { readPayload, StandardSource } from './payload.js';
import { readSignalling } from './signalling.js';
import { SymbolReader } from './symbol-reader.js';

/** Why a lock gave no frame. Each is a key of the receiver's counts. */
export type Rejection = 'badHeaders' | 'otherSyncWords' | 'laterVersions';

type Contents = Pick<
  ReceivedFrame,
  'payload' | 'crc' | 'truncated' | 'length' | 'codingRate' | 'ldro' | 'overlap' | 'phaseLaw'
>;

/** Reads a frame from its header on. */
export function* readFrame(
  lock: Lock,
  options: ReceiverOptions,
  detectors: Detectors,
): Task<ReceivedFrame | Rejection> {
  const { lane, tracker } = lock;
  const { sf } = lane.tools;
  const syncWord = syncWordOf(lock, options.syncWord);
  if (syncWord === undefined) return 'otherSyncWords';
  const reader = new SymbolReader(lock);
  const symbols: RankedSymbol[] = [];
  while (symbols.length < HEADER_SYMBOLS) {
    const symbol = yield* reader.next(true);
    if (!symbol) break;
    symbols.push(symbol);
  }
  const opening = tracker.track;
  const implicitHeader = options.implicitHeader !== undefined;
  const describe = (contents: Contents, end: number): ReceivedFrame => ({
    ...contents,
    implicitHeader,
    syncWord,
    ...describeSignal(lock, opening, end),
  });
  const customaryLdro = needsLdro(sf, lane.band.settings.bandwidthHz);
  const { ldro } = options;
  if (symbols.length < HEADER_SYMBOLS) {
    // With no header to confirm it, the preamble must leave no doubt.
    if (!lock.certain) return 'badHeaders';
    const { length = null, codingRate = null, crc = true } = options.implicitHeader ?? {};
    const known = {
      length,
      codingRate,
      ldro: ldro ?? customaryLdro,
      crc: crc ? 'bad' : 'none',
    } as const;
    const unread = { payload: new Uint8Array(0), overlap: 1, phaseLaw: 'paper' } as const;
    return describe({ ...known, ...unread, truncated: true }, reader.time + 1);
  }
  const header = options.implicitHeader ?? decodeHeader(symbols, sf);
  // The strongest of M bins of noise has about ln M times their mean power.
  if (!header || reader.totalSnr / HEADER_SYMBOLS < Math.log(lane.chips) + 1) return 'badHeaders';
  const { length, codingRate } = header;
  const settings = { sf, length, codingRate, crc: header.crc, implicitHeader, ldro, customaryLdro };
  const slotsWith = (ldro: boolean): number =>
    symbolCount({ ...settings, ldro }, length) - HEADER_SYMBOLS;
  const grid: OverlapGrid | 'reserved' =
    slotsWith(false) > 0
      ? yield* readSignalling(lock, reader, detectors)
      : createOverlapGrid({ sf });
  if (grid === 'reserved') return 'laterVersions';
  const start = reader.time;
  const source =
    grid.overlap === 1
      ? new StandardSource(reader, ldro)
      : new OverlappedSource(lock, grid, detectors.forGrid(grid), start, reader.amplitude);
  const { payload, crc, complete, ldro: foundLdro } = yield* readPayload(symbols, source, settings);
  const { overlap, phaseLaw } = grid;
  return describe(
    { payload, crc, truncated: !complete, length, codingRate, ldro: foundLdro, overlap, phaseLaw },
    start + burstChips(grid, slotsWith(foundLdro)) / grid.chips,
  );
}

/** The sync word heard; undefined if another was asked for. */
function syncWordOf({ lane, syncShifts }: Lock, wanted: number | undefined): number | undefined {
  const { sf } = lane.tools;
  const heard = readSyncWord(sf, ...syncShifts);
  if (wanted === undefined) return heard;
  // Below SF7 several words share their chirps.
  return readSyncWord(sf, 8 * (wanted >> 4), 8 * (wanted & 15)) === heard ? wanted : undefined;
}

/** Where a frame lay and how it sounded. `opening` is the track just after its header. */
function describeSignal(
  lock: Lock,
  opening: Track,
  end: number,
): Omit<ReceivedFrame, keyof Contents | 'implicitHeader' | 'syncWord'> {
  const { lane, preambleLength, amplitude } = lock;
  const { chips, band, invertIq } = lane;
  const { sampleRateHz, bandwidthHz, offsetHz } = band.settings;
  const closing = lock.tracker.track;
  const sampleAt = (track: Track, time: number): number => {
    const at = trackOfChirp(track, time - 0.5, chips).time * chips;
    return Math.round((Math.max(0, Math.min(at, band.endChips)) * sampleRateHz) / bandwidthHz);
  };
  const startSample = sampleAt(opening, lock.downTime - 2 - preambleLength);
  return {
    sf: lane.tools.sf,
    bandwidthHz,
    preambleLength,
    invertIq,
    snrDb: 10 * Math.log10(amplitude ** 2 / lock.noisePower),
    powerDb: 20 * Math.log10(amplitude),
    offsetHz,
    cfoHz: ((invertIq ? -1 : 1) * opening.frequencyBins * bandwidthHz) / chips,
    clockPpm: (-1e6 * closing.slipChips) / chips,
    startSample,
    sampleCount: sampleAt(closing, end) - startSample,
  };
}
