import {
  type ComplexBuffer,
  createComplexBuffer,
  type Random,
  requireInteger,
  viewComplex,
} from '@selora/dsp';
import { countBits } from '@selora/dsp/internal';
import type { Link } from '../../link.js';
import type { Scheme, SchemeDetector } from '../../scheme.js';
import { Chirps } from './chirps.js';

/** The numbers that one symbol carries, such as a bin and a slope. */
export type Fields = readonly number[];

/** Decides one symbol from its M samples. It may change them. */
export type SymbolReader = (symbol: ComplexBuffer, chirps: Chirps) => Fields;

/** How one symbol is sent and read. Symbols follow one another, and do not overlap. */
export interface Keying {
  /** The bits in each field, at most 48. */
  readonly fieldBits: readonly number[];
  /** The mean of |x|², in chirps. */
  readonly meanPower: number;
  /** Adds the symbol's chirps to samples that are all 0. */
  send(fields: Fields, symbol: ComplexBuffer, chirps: Chirps): void;
  /** The samples have been divided by the gain if `isCoherent`, and are as they came if not. */
  read(symbol: ComplexBuffer, chirps: Chirps, isCoherent: boolean): Fields;
}

export interface ChirpSchemeOptions {
  /** It cannot be read without the channel's phase. */
  readonly needsPhase?: boolean;
  /** K bears on it. */
  readonly takesOverlap?: boolean;
  /** More coherent detectors, by name. */
  readonly detectors?: Readonly<Record<string, (link: Link) => SymbolReader>>;
}

/** Sums of binomials stay exact in a double well beyond this. */
export const MAX_FIELD_BITS = 48;
const WORD = 2 ** 32;

/**
 * A scheme that sends one symbol after another, with the detectors `conventional`, which is
 * coherent, and `non-coherent`. A symbol is wrong if any of its bits is.
 */
export function chirpScheme(
  keyingOf: (link: Link) => Keying,
  { needsPhase, takesOverlap, detectors = {} }: ChirpSchemeOptions = {},
): Scheme<Fields[], Fields[]> {
  const readerOf =
    (isCoherent: boolean) =>
    (link: Link): SymbolReader => {
      const keying = keyingOf(link);
      return (symbol, chirps) => keying.read(symbol, chirps, isCoherent);
    };
  const coherent = Object.entries({ conventional: readerOf(true), ...detectors });
  return {
    detectors: {
      ...Object.fromEntries(coherent.map(([name, create]) => [name, coherentDetector(create)])),
      ...(!needsPhase && { 'non-coherent': blindDetector(readerOf(false)) }),
    },
    defaultDetector: () => 'conventional',
    takesOverlap,
    oversamples: true,

    throughput(link) {
      const { meanPower, fieldBits } = keyingOf(link);
      for (const bits of fieldBits) requireInteger('the bits of a field', bits, 1, MAX_FIELD_BITS);
      return { meanPower, bitsPerChip: total(fieldBits) / 2 ** link.sf };
    },

    createTransmitter(link, samplesPerChip) {
      const keying = keyingOf(link);
      const chirps = new Chirps(link.sf);
      const length = chirps.chips * samplesPerChip;
      const samples = createComplexBuffer(link.frameSymbols * length);
      const symbols = Array.from({ length: link.frameSymbols }, (_, index) =>
        viewComplex(samples, index * length, (index + 1) * length),
      );
      return (random) => {
        samples.re.fill(0);
        samples.im.fill(0);
        const data = symbols.map((symbol) => {
          const fields = keying.fieldBits.map((bits) => drawBits(random, bits));
          keying.send(fields, symbol, chirps);
          return fields;
        });
        return { samples, data };
      };
    },

    score(sent, decided, link) {
      const { fieldBits } = keyingOf(link);
      const wrongBits = sent.map((fields, index) =>
        total(fields.map((field, i) => bitsApart(field, decided[index][i], fieldBits[i]))),
      );
      const symbolErrors = wrongBits.filter((count) => count > 0).length;
      return {
        lost: symbolErrors > 0,
        symbols: sent.length,
        symbolErrors,
        bits: sent.length * total(fieldBits),
        bitErrors: total(wrongBits),
      };
    },
  };
}

type Detector = SchemeDetector<Fields[], Fields[]>;

function coherentDetector(readerOf: (link: Link) => SymbolReader): Detector {
  return {
    told: 'channel',
    create(link) {
      const read = createFrameReader(link, readerOf(link));
      return ({ samples, gain: { re, im } }) => {
        const power = re * re + im * im;
        return read(samples, re / power, -im / power);
      };
    },
  };
}

function blindDetector(readerOf: (link: Link) => SymbolReader): Detector {
  return {
    told: 'nothing',
    create(link) {
      const read = createFrameReader(link, readerOf(link));
      return ([samples]) => read(samples, 1, 0);
    },
  };
}

/** Reads each symbol of a frame from a copy of its samples, multiplied by re + j im. */
function createFrameReader(link: Link, read: SymbolReader) {
  const chirps = new Chirps(link.sf);
  const symbol = createComplexBuffer(chirps.chips);
  return (samples: ComplexBuffer, re: number, im: number): Fields[] =>
    Array.from({ length: link.frameSymbols }, (_, index) => {
      for (let n = 0, at = index * chirps.chips; n < chirps.chips; n++, at++) {
        symbol.re[n] = samples.re[at] * re - samples.im[at] * im;
        symbol.im[n] = samples.re[at] * im + samples.im[at] * re;
      }
      return read(symbol, chirps);
    });
}

function total(counts: readonly number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

function drawBits(random: Random, bits: number): number {
  if (bits <= 32) return random.uint32() >>> (32 - bits);
  return drawBits(random, bits - 32) * WORD + random.uint32();
}

function bitsApart(sent: number, decided: number, bits: number): number {
  if (decided === sent) return 0;
  requireInteger('a field that was read', decided, 0, 2 ** bits - 1);
  return countBits(sent ^ decided) + countBits((sent / WORD) ^ (decided / WORD));
}
