/*
 * A frame with no header does not say how long it is, but its CRC can tell. Trying all 255 lengths
 * at every coding rate would let one frame in 30 pass by chance. So a length is tried only if its
 * last block ends where the chirps do, and only at the coding rates that fit the symbols.
 */
import {
  CODING_RATES,
  type Coding,
  type CodingRate,
  decodeSymbols,
  HEADER_SYMBOLS,
  MAX_PAYLOAD_BYTES,
  type RankedSymbol,
  symbolCount,
} from '@selora/modem';
import type { Task } from '../task.js';
import type { Payload, PayloadSource } from './payload.js';
import type { SymbolReader } from './symbol-reader.js';

/** What is known of the frame. What is undefined is to be found. */
export interface LengthSearch extends Pick<Coding, 'sf' | 'lowSfForm'> {
  readonly codingRate: CodingRate | undefined;
  readonly ldro: boolean | undefined;
  /** The first to try, where nothing else decides. */
  readonly customaryLdro: boolean;
}

export interface SearchedFrame {
  /** Where the chirps stopped, the first block included. */
  readonly symbolCount: number;
  /** Whether the stream ended while they went on. */
  readonly truncated: boolean;
  /** Undefined unless exactly one length has a good CRC. */
  readonly found: (Payload & { readonly codingRate: CodingRate }) | undefined;
}

/** The most that one window says for or against a chirp, in units of the noise's amplitude. */
const MAX_EVIDENCE = 1.5;

/** The frame has ended when the evidence has not grown for this many windows. */
const ABSENT_WINDOWS = 8;

/** The frame may end wherever the evidence is within this of its peak. */
const END_MARGIN = 2;

/** This many like shifts in a row are the next frame's preamble. */
const PREAMBLE_RUN = 6;

/** The shift that a block of zeros repeats, as padding does. */
const ZERO_SHIFT = 1;

/** A coding is tried only if its misfit, in nats a symbol, is within this of the best. */
const MISFIT_MARGIN = 1;

/** Reads a standard frame until its chirps stop, and finds the length that its CRC confirms. */
export function* findLength(
  firstBlock: readonly RankedSymbol[],
  reader: SymbolReader,
  source: PayloadSource,
  search: LengthSearch,
): Task<SearchedFrame> {
  const codings = listCodings(search);
  const most = Math.max(...codings.map((coding) => symbolCount(coding, MAX_PAYLOAD_BYTES)));
  const { symbols, evidence } = yield* readToEnd(reader, source, search.sf, most - HEADER_SYMBOLS);
  const all = [...firstBlock, ...symbols];
  const peak = Math.max(...evidence);
  const ends = evidence
    .map((total, i) => ({ total, count: HEADER_SYMBOLS + i }))
    .filter(({ total }) => total >= peak - END_MARGIN)
    .sort((a, b) => b.total - a.total);
  const candidates = ends.flatMap(({ count }) =>
    codings.flatMap((coding) => {
      const lengths = lengthsEndingAt(coding, count);
      return lengths.length > 0
        ? [{ coding, lengths, ...decodeSymbols(all, coding, lengths[0]) }]
        : [];
    }),
  );
  const bestMisfit = Math.min(...candidates.map(({ misfit }) => misfit));
  const matches = candidates
    .filter(({ misfit }) => misfit <= bestMisfit + MISFIT_MARGIN)
    .flatMap(({ coding, lengths, symbols: corrected }) =>
      lengths.map((length) => ({ ...coding, ...decodeSymbols(corrected, coding, length) })),
    )
    .filter(({ crc }) => crc === 'ok');
  // The rates from 4/6 up extend one another, so several may read the same bytes from a short frame.
  const agree = matches.every(({ payload }) => payload.join() === matches[0].payload.join());
  const found = agree ? matches[0] : undefined;
  return {
    symbolCount: found?.symbols.length ?? ends[0].count,
    truncated: !found && ends[0].count === all.length && all.length < most,
    found,
  };
}

function listCodings({ sf, lowSfForm, codingRate, ldro, customaryLdro }: LengthSearch): Coding[] {
  const ldros = ldro === undefined ? [customaryLdro, !customaryLdro] : [ldro];
  return (codingRate ? [codingRate] : CODING_RATES).flatMap((rate) =>
    ldros.map((each) => ({
      sf,
      lowSfForm,
      codingRate: rate,
      ldro: each,
      implicitHeader: true,
      crc: true,
    })),
  );
}

function lengthsEndingAt(coding: Coding, count: number): number[] {
  const lengths: number[] = [];
  for (let length = 1; length <= MAX_PAYLOAD_BYTES; length++) {
    const symbols = symbolCount(coding, length);
    if (symbols > count) break;
    if (symbols === count) lengths.push(length);
  }
  return lengths;
}

/** The symbols after the first block, and for each count of them the evidence that the frame has that many. */
function* readToEnd(
  reader: SymbolReader,
  source: PayloadSource,
  sf: number,
  most: number,
): Task<{ symbols: readonly RankedSymbol[]; evidence: number[] }> {
  // The strongest of M bins of noise has about ln M times their mean power.
  const noise = Math.sqrt(sf * Math.LN2);
  const chirp = Math.sqrt(reader.totalSnr / HEADER_SYMBOLS);
  const bar = noise + Math.min(MAX_EVIDENCE, (chirp - noise) / 2);
  const evidence = [0];
  let symbols: readonly RankedSymbol[] = [];
  for (let count = 1, end = 0, run = 0; count <= Math.min(most, end + ABSENT_WINDOWS); count++) {
    const snrBefore = reader.totalSnr;
    symbols = yield* source.read(count);
    if (symbols.length < count) break;
    const { symbol } = symbols[count - 1];
    run = symbol === symbols[count - 2]?.symbol && symbol !== ZERO_SHIFT ? run + 1 : 1;
    if (run === PREAMBLE_RUN) {
      evidence.length = count + 1 - run;
      break;
    }
    const over = Math.sqrt(reader.totalSnr - snrBefore) - bar;
    evidence.push(evidence[count - 1] + Math.max(-MAX_EVIDENCE, Math.min(MAX_EVIDENCE, over)));
    if (evidence[count] >= evidence[end]) end = count;
  }
  return { symbols, evidence };
}
