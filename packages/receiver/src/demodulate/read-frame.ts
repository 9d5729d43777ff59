import { burstChips, createOverlapGrid } from '@selora/dsp';
import {
  decodeHeader,
  HEADER_SYMBOLS,
  type Header,
  needsLdro,
  type RankedSymbol,
  readSyncWord,
} from '@selora/modem';
import type { Lock } from '../acquire/synchronise.js';
import type { ReceivedFrame } from '../frame.js';
import type { Task } from '../lane.js';
import type { ReceiverOptions } from '../options.js';
import { type Track, trackOfChirp } from '../track/track.js';
import type { Detectors } from './detectors.js';
import { OverlappedSource } from './overlapped-source.js';
import { payloadSymbols, readPayload, StandardSource } from './payload.js';
import { readSignalling } from './signalling.js';
import { SymbolReader } from './symbol-reader.js';

/** Why a lock gave no frame. Each is a key of the receiver's counts. */
export type Rejection = 'badHeaders' | 'otherSyncWords' | 'laterVersions';

type Contents = Pick<
  ReceivedFrame,
  'payload' | 'crc' | 'truncated' | 'length' | 'codingRate' | 'ldro' | 'overlap' | 'phaseLaw'
>;

/** Behind a doubtful lock, a header that fits its code worse than this is chance. */
const MAX_HEADER_MISFIT = 1.5;

/** Reads a frame from its header on. */
export function* readFrame(
  lock: Lock,
  options: ReceiverOptions,
  detectors: Detectors,
): Task<ReceivedFrame | Rejection> {
  const { lane } = lock;
  const { sf } = lane.tools;
  const syncWord = syncWordOf(lock, options.syncWord);
  if (syncWord === undefined) return 'otherSyncWords';
  const reader = new SymbolReader(lock);
  const firstBlock = yield* new StandardSource(reader, true).read(HEADER_SYMBOLS);
  const opening = lock.tracker.track;
  const { ldro } = options;
  const implicitHeader = options.implicitHeader !== undefined;
  const customaryLdro = needsLdro(sf, lane.band.settings.bandwidthHz);
  const describe = (contents: Contents, end: number): ReceivedFrame => ({
    ...contents,
    implicitHeader,
    syncWord,
    ...describeSignal(lock, opening, end),
  });
  if (firstBlock.length < HEADER_SYMBOLS) {
    // With no header to confirm it, the preamble must leave no doubt.
    if (!lock.certain) return 'badHeaders';
    return describe(unreadContents(options, ldro ?? customaryLdro), reader.time + 1);
  }
  // The strongest of M bins of noise has about ln M times their mean power.
  if (reader.totalSnr / HEADER_SYMBOLS < Math.log(lane.chips) + 1) return 'badHeaders';
  const header = options.implicitHeader ?? readHeader(lock, firstBlock);
  if (!header) return 'badHeaders';
  const { length, codingRate } = header;
  const settings = { sf, length, codingRate, crc: header.crc, implicitHeader, ldro, customaryLdro };
  const grid =
    payloadSymbols(settings, false) > 0
      ? yield* readSignalling(lock, reader, detectors)
      : createOverlapGrid({ sf });
  if (grid === 'reserved') return 'laterVersions';
  const { overlap, phaseLaw } = grid;
  const start = reader.time;
  const source =
    overlap === 1
      ? new StandardSource(reader, ldro)
      : new OverlappedSource(lock, grid, detectors.forGrid(grid), start, reader.amplitude);
  const {
    payload,
    crc,
    complete,
    ldro: foundLdro,
  } = yield* readPayload(firstBlock, source, settings);
  return describe(
    { payload, crc, truncated: !complete, length, codingRate, ldro: foundLdro, overlap, phaseLaw },
    start + burstChips(grid, payloadSymbols(settings, foundLdro)) / grid.chips,
  );
}

function readHeader(lock: Lock, firstBlock: readonly RankedSymbol[]): Header | undefined {
  const header = decodeHeader(firstBlock, lock.lane.tools.sf);
  return header && (lock.certain || header.misfit < MAX_HEADER_MISFIT) ? header : undefined;
}

/** What is known of a frame that was cut off in its first block. */
function unreadContents({ implicitHeader }: ReceiverOptions, ldro: boolean): Contents {
  return {
    payload: new Uint8Array(0),
    crc: implicitHeader?.crc === false ? 'none' : 'bad',
    truncated: true,
    length: implicitHeader?.length ?? null,
    codingRate: implicitHeader?.codingRate ?? null,
    ldro,
    overlap: 1,
    phaseLaw: 'paper',
  };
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
