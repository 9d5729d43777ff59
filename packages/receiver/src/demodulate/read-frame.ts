import { burstChips, createOverlapGrid } from '@selora/dsp';
import {
  type DataAlignment,
  decodeHeader,
  decodeLongInterleavedHeader,
  type FrameChirp,
  frameChirps,
  HEADER_SYMBOLS,
  type Header,
  type LowSfForm,
  NOMINAL_ALIGNMENT,
  needsLdro,
  type RankedSymbol,
  readSyncWord,
  type WaveformSettings,
} from '@selora/modem';
import { liesAside } from '../acquire/aside.js';
import { UP_STARTS } from '../acquire/fit-track.js';
import type { Lock } from '../acquire/synchronise.js';
import { OverlappedSource } from '../burst/overlapped-source.js';
import type { ReceivedFrame } from '../frame.js';
import type { Task } from '../lane.js';
import type { ReceiverOptions } from '../options.js';
import { type Track, trackOfChirp } from '../track/track.js';
import type { Detectors } from './detectors.js';
import { findLength } from './find-length.js';
import { findLowSfForm, readFineSync, realigned } from './low-sf.js';
import { type Payload, payloadSymbols, readPayload, StandardSource } from './payload.js';
import { type AnnouncedGrid, readSignalling } from './signalling.js';
import { SymbolReader } from './symbol-reader.js';

/** Why a lock gave no frame. Each is a key of the receiver's counts. */
export type Rejection = 'badHeaders' | 'otherSyncWords' | 'laterVersions';

/** Is told what a frame's waveform was, as far as it could be read. */
export type WaveformListener = (symbols: Uint16Array, settings: WaveformSettings) => void;

type Contents = Pick<
  ReceivedFrame,
  | 'payload'
  | 'crc'
  | 'doubtful'
  | 'truncated'
  | 'length'
  | 'codingRate'
  | 'ldro'
  | 'overlap'
  | 'phaseLaw'
  | 'envelope'
  | 'unsupported'
>;

/** A frame as far as its first block. */
interface Opening {
  readonly lock: Lock;
  readonly reader: SymbolReader;
  readonly firstBlock: readonly RankedSymbol[];
  readonly lowSfForm: LowSfForm | undefined;
  readonly alignment: DataAlignment;
  readonly implicitHeader: boolean;
  /** Undefined if it is to be found. */
  readonly ldro: boolean | undefined;
  readonly customaryLdro: boolean;
}

/** The rest of a frame. */
interface Body {
  readonly contents: Contents;
  /** Where the frame ends. */
  readonly end: number;
  /** The corrected shifts of its data chirps, if they were decoded. */
  readonly symbols?: Uint16Array;
}

/** Behind a doubtful lock, a header that fits its code worse than this is chance. */
const MAX_HEADER_MISFIT = 1.5;

/** Reads a frame from its header on. */
export function* readFrame(
  lock: Lock,
  options: ReceiverOptions,
  detectors: Detectors,
  onWaveform?: WaveformListener,
): Task<ReceivedFrame | Rejection> {
  const syncWord = syncWordOf(lock, options.syncWord);
  if (syncWord === undefined) return 'otherSyncWords';
  const opening = yield* readOpening(lock, options);
  const { track } = lock.tracker;
  const body = yield* readBody(opening, options, detectors);
  if (typeof body === 'string') return body;
  const { implicitHeader, lowSfForm, alignment } = opening;
  const { contents, symbols, end } = body;
  const { overlap, phaseLaw, envelope } = contents;
  const { preambleLength, syncShifts } = lock;
  const form = { sf: lock.lane.tools.sf, implicitHeader, lowSfForm, alignment, envelope };
  if (symbols) onWaveform?.(symbols, { ...form, overlap, phaseLaw, preambleLength, syncShifts });
  return {
    ...contents,
    ...(lowSfForm && { lowSfForm }),
    implicitHeader,
    syncWord,
    ...describeSignal(lock, track, end),
  };
}

function* readOpening(lock: Lock, options: ReceiverOptions): Task<Opening> {
  const { lane } = lock;
  const implicitHeader = options.implicitHeader !== undefined;
  const reader = new SymbolReader(lock);
  const lowSfForm = yield* findLowSfForm(lock, reader.time, implicitHeader);
  const isSx126x = lowSfForm === 'sx126x';
  const alignment = isSx126x ? yield* readFineSync(lock, reader) : NOMINAL_ALIGNMENT;
  // Only the first block counts toward the test for noise.
  reader.totalSnr = 0;
  const source = realigned(new StandardSource(reader, !isSx126x), alignment, lane.chips);
  return {
    lock,
    reader,
    firstBlock: yield* source.read(HEADER_SYMBOLS),
    lowSfForm,
    alignment,
    implicitHeader,
    ldro: isSx126x ? false : options.ldro,
    customaryLdro: needsLdro(lane.tools.sf, lane.band.settings.bandwidthHz),
  };
}

function* readBody(
  opening: Opening,
  { implicitHeader: given }: ReceiverOptions,
  detectors: Detectors,
): Task<Body | Rejection> {
  const { lock, reader, firstBlock } = opening;
  const { chips, tools } = lock.lane;
  if (firstBlock.length < HEADER_SYMBOLS) {
    // With no header to confirm it, the preamble must leave no doubt.
    if (!lock.certain) return 'badHeaders';
    const crc = given?.crc === false ? 'none' : 'bad';
    const contents = { ...unreadContents(opening, given), crc, truncated: true } as const;
    return { contents, end: reader.time + 1 };
  }
  // The strongest of M bins of noise has about ln M times their mean power.
  if (reader.totalSnr / HEADER_SYMBOLS < Math.log(chips) + 1) return 'badHeaders';
  if (given) {
    const { length, codingRate = '4/5', crc = true } = given;
    if (length === undefined) return yield* readUnknownLength(opening, given, detectors);
    return yield* readKnownLength(opening, { length, codingRate, crc }, detectors);
  }
  const header = decodeHeader(firstBlock, tools.sf);
  if (!header) return yield* skipLongInterleaved(opening);
  // An empty frame has little but its header to show that it is one.
  const isVouched = lock.certain && header.length > 0;
  if (!isVouched && header.misfit >= MAX_HEADER_MISFIT) return 'badHeaders';
  return yield* readKnownLength(opening, header, detectors);
}

function* readKnownLength(
  opening: Opening,
  { length, codingRate, crc }: Header,
  detectors: Detectors,
): Task<Body | Rejection> {
  const { lock, reader, firstBlock, lowSfForm, implicitHeader, ldro, customaryLdro } = opening;
  const { sf } = lock.lane.tools;
  const settings = { sf, lowSfForm, length, codingRate, crc, implicitHeader, ldro, customaryLdro };
  // With no CRC, nothing later would show it.
  lock.isAside = !crc && liesAside(lock);
  const grid =
    payloadSymbols(settings, false) > 0
      ? yield* readSignalling(lock, reader, detectors)
      : createOverlapGrid({ sf });
  if (grid === 'reserved') return 'laterVersions';
  const start = reader.time;
  const burst =
    grid.overlap > 1
      ? new OverlappedSource(lock, grid, detectors.forGrid(grid), start, headOf(opening, grid))
      : undefined;
  const source = realigned(
    burst ?? new StandardSource(reader, ldro),
    opening.alignment,
    grid.chips,
  );
  let payload = yield* readPayload(firstBlock, source, settings);
  if (payload.complete && (payload.crc === 'bad' || payload.doubtful) && burst?.tryHarder()) {
    const again = yield* readPayload(firstBlock, source, settings);
    if (again.crc === 'ok' || again.misfit < payload.misfit) payload = again;
  }
  return {
    contents: {
      ...contentsOf(payload, grid),
      ...(lock.isAside && { doubtful: true }),
      length,
      codingRate,
    },
    end: start + burstChips(grid, payloadSymbols(settings, payload.ldro)) / grid.chips,
    symbols: payload.symbols,
  };
}

/** The chirps that were heard before a burst, with their starts and phases counted from the burst's. */
function headOf(
  opening: Opening,
  { sf, overlap, phaseLaw, envelope }: AnnouncedGrid,
): FrameChirp[] {
  const { lock, firstBlock, implicitHeader, lowSfForm, alignment } = opening;
  const form = { sf, overlap, phaseLaw, envelope, implicitHeader, lowSfForm, alignment };
  const settings = { ...form, preambleLength: UP_STARTS.length, syncShifts: lock.syncShifts };
  // One more symbol shows where the burst starts.
  const chirps = [...frameChirps([...firstBlock.map(({ symbol }) => symbol), 0], settings)];
  const burst = chirps[chirps.length - 1];
  return chirps.slice(0, -1).map((chirp) => ({
    ...chirp,
    startChips: chirp.startChips - burst.startChips,
    phaseTurns: chirp.phaseTurns - alignment.phaseTurns,
  }));
}

/** Where an overlapped burst ends cannot be told to a chirp, so an SE-LoRa frame is left unread. */
function* readUnknownLength(
  opening: Opening,
  given: Partial<Header>,
  detectors: Detectors,
): Task<Body | Rejection> {
  const { lock, reader, firstBlock, lowSfForm, ldro, customaryLdro } = opening;
  const start = reader.time;
  const grid = yield* readSignalling(lock, reader, detectors);
  if (grid === 'reserved') return 'laterVersions';
  const { sf, overlap, phaseLaw, chips } = grid;
  const unread = { ...unreadContents(opening, given), overlap, phaseLaw };
  if (overlap > 1) return lock.certain ? { contents: unread, end: reader.time } : 'badHeaders';
  const source = realigned(new StandardSource(reader, ldro), opening.alignment, chips);
  const search = { sf, lowSfForm, codingRate: given.codingRate, ldro, customaryLdro };
  const { found, symbolCount, truncated } = yield* findLength(firstBlock, reader, source, search);
  const end = start + symbolCount - HEADER_SYMBOLS;
  if (!found) return lock.certain ? { contents: { ...unread, truncated }, end } : 'badHeaders';
  // The first block is the same at every coding rate.
  const codingRate = symbolCount > HEADER_SYMBOLS ? found.codingRate : unread.codingRate;
  const contents = { ...contentsOf(found, grid), length: found.payload.length, codingRate };
  return { contents, end, symbols: found.symbols };
}

/** Waits out a frame whose header announces long interleaving. */
function* skipLongInterleaved(opening: Opening): Task<Body | Rejection> {
  const { lock, reader, firstBlock } = opening;
  const header = decodeLongInterleavedHeader(firstBlock, lock.lane.tools.sf);
  // No payload will confirm this header.
  if (!header || !lock.certain || header.misfit >= MAX_HEADER_MISFIT) return 'badHeaders';
  const end = reader.time + header.symbolCount - HEADER_SYMBOLS;
  yield* lock.lane.waitFor(lock.tracker.track, end - 1);
  return {
    contents: { ...unreadContents(opening, header), unsupported: 'long interleaving' },
    end,
  };
}

function contentsOf(
  { payload, crc, doubtful, complete, ldro }: Payload,
  { overlap, phaseLaw, envelope }: AnnouncedGrid,
): Omit<Contents, 'length' | 'codingRate'> {
  const shape = { overlap, phaseLaw, ...(envelope && { envelope }) };
  return { payload, crc, doubtful, truncated: !complete, ldro, ...shape };
}

/** What is known of a frame whose payload was not read. */
function unreadContents({ ldro, customaryLdro }: Opening, header?: Partial<Header>): Contents {
  return {
    payload: new Uint8Array(0),
    crc: 'bad',
    doubtful: false,
    truncated: false,
    length: header?.length ?? null,
    codingRate: header?.codingRate ?? null,
    ldro: ldro ?? customaryLdro,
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
