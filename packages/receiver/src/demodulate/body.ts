import { burstChips, createOverlapGrid } from '@selora/dsp';
import {
  decodeHeader,
  decodeLongInterleavedHeader,
  HEADER_SYMBOLS,
  type Header,
} from '@selora/modem';
import { liesAside } from '../acquire/aside.js';
import { OverlappedSource } from '../burst/overlapped-source.js';
import type { ReceivedFrame } from '../frame.js';
import type { ReceiverOptions } from '../options.js';
import type { Task } from '../task.js';
import type { Detectors } from './detectors.js';
import { findLength } from './find-length.js';
import { realigned } from './low-sf.js';
import { headOf, type Opening } from './opening.js';
import { type Payload, payloadSymbols, readPayload, StandardSource } from './payload.js';
import { type AnnouncedGrid, readSignalling } from './signalling.js';

/** Why a lock gave no frame. Each is a key of the receiver's counts. */
export type Rejection = 'badHeaders' | 'otherSyncWords' | 'laterVersions';

export type Contents = Pick<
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

/** Reads what follows a frame's first block. */
export function* readBody(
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
    burst ?? new StandardSource(reader, ldro, true),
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
      length,
      codingRate,
      ...contentsOf(payload, grid),
      ...(lock.isAside && { doubtful: true }),
    },
    end: start + burstChips(grid, payloadSymbols(settings, payload.ldro)) / grid.chips,
    symbols: payload.symbols,
  };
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
