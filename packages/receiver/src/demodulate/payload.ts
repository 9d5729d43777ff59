import {
  type Coding,
  type DecodedPayload,
  decodeSymbols,
  HEADER_SYMBOLS,
  type RankedSymbol,
  symbolCount,
} from '@selora/modem';
import { type Task, until } from '../task.js';
import { isReducedShift, type SymbolReader } from './symbol-reader.js';

/** The chirps after the header block, overlapped or not. */
export interface PayloadSource {
  /** Reads on until there are `count` in all, or the stream ends, and returns them all. */
  read(count: number): Task<readonly RankedSymbol[]>;
}

export interface PayloadSettings extends Omit<Coding, 'ldro'> {
  readonly length: number;
  /** Undefined if it is to be found. */
  readonly ldro: boolean | undefined;
  /** What the 16 ms rule says, which settles only what the symbols cannot. */
  readonly customaryLdro: boolean;
}

export interface Payload extends DecodedPayload {
  readonly ldro: boolean;
}

/** The log odds of LDRO that a shift of the form 4b + 1 adds, and that another does. */
const LOG_ODDS_REDUCED = Math.log(0.9 / 0.25);
const LOG_ODDS_OTHER = Math.log(0.1 / 0.75);

/** Log odds beyond which there is no doubt. */
const DECISIVE = 8;

function logOddsOf({ symbol }: RankedSymbol): number {
  return isReducedShift(symbol) ? LOG_ODDS_REDUCED : LOG_ODDS_OTHER;
}

/** How many symbols follow the header block. */
export function payloadSymbols(settings: PayloadSettings, ldro: boolean): number {
  return symbolCount(codingOf(settings, ldro), settings.length) - HEADER_SYMBOLS;
}

function codingOf(settings: PayloadSettings, ldro: boolean): Coding {
  const { sf, codingRate, implicitHeader, crc, lowSfForm } = settings;
  return { sf, codingRate, implicitHeader, crc, lowSfForm, ldro };
}

/** Chirps that do not overlap. See `SymbolReader.next` for `mayGlance`. */
export class StandardSource implements PayloadSource {
  readonly #symbols: RankedSymbol[] = [];
  #logOdds = 0;

  constructor(
    private readonly reader: SymbolReader,
    private readonly ldro: boolean | undefined,
    private readonly mayGlance = false,
  ) {}

  *read(count: number): Task<readonly RankedSymbol[]> {
    yield* until(() => this.#readOn(count));
    return this.#symbols;
  }

  /** Reads the chirps that have come, and tells whether there is nothing more to wait for. */
  #readOn(count: number): boolean {
    while (this.#symbols.length < count) {
      const { arrival } = this.reader;
      if (arrival !== 'come') return arrival === 'missed';
      const reducedRate = this.ldro ?? this.#logOdds > DECISIVE / 2;
      // The last chirp always steers the tracker, which then knows where the frame ends.
      const isLast = this.#symbols.length === count - 1;
      const symbol = this.reader.next(reducedRate, this.mayGlance && !isLast);
      this.#symbols.push(symbol);
      this.#logOdds += logOddsOf(symbol);
    }
    return true;
  }
}

/**
 * Reads and decodes a payload, finding LDRO if it is not given. A frame without it is the shorter,
 * so that is tried first. The CRC decides, and where there is none, how well the code fits.
 */
export function* readPayload(
  header: readonly RankedSymbol[],
  source: PayloadSource,
  settings: PayloadSettings,
): Task<Payload> {
  const { length } = settings;
  const decode = (symbols: readonly RankedSymbol[], ldro: boolean): Payload => ({
    ldro,
    ...decodeSymbols(header.concat(symbols), codingOf(settings, ldro), length),
  });
  const symbols = [...(yield* source.read(payloadSymbols(settings, settings.ldro ?? false)))];
  if (settings.ldro !== undefined || symbols.length === 0) {
    return decode(symbols, settings.ldro ?? settings.customaryLdro);
  }
  const logOdds = symbols.reduce((sum, symbol) => sum + logOddsOf(symbol), 0);
  const full = logOdds > DECISIVE ? undefined : decode(symbols, false);
  const ruledOut = logOdds < -DECISIVE && !(settings.customaryLdro && full?.crc === 'bad');
  if (full && (full.crc === 'ok' || ruledOut)) return full;
  const reduced = decode(yield* source.read(payloadSymbols(settings, true)), true);
  if (reduced.crc === 'ok') return reduced;
  const other = full ?? decode(symbols, false);
  return other.crc === 'ok' || other.misfit < reduced.misfit ? other : reduced;
}
