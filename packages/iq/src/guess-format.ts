import { componentOf, type SampleFormat } from './format.js';

/** With fewer different 32-bit words than this, as in silence, there is too little to go on. */
const MIN_WORDS = 64;

function meanOf(values: ArrayLike<number>, score: (value: number) => number): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += score(values[i]);
  return sum / values.length;
}

const COMMON_FORMATS: readonly SampleFormat[] = ['cf32_le', 'ci16_le', 'ci8', 'cu8'];

/** Of a radio signal's I, and of its Q, at least this share lies on each side of zero. */
const MIN_SHARE_OF_A_SIGN = 0.2;

/** No radio's I and Q differ in power by this factor. */
const MAX_IMBALANCE = 3;

/** Short enough to fall between frames, and long enough for its powers to be steady. */
const BLOCK_BYTES = 2 ** 13;
const MIN_BLOCK_BYTES = 2 ** 10;

/** Bytes read in the wrong way average half of full scale. A clipped signal, misread, gives 0.3. */
const LEVELS = { likely: 0.4, clear: 0.25 };

/** A clean chirp's power varies by less than this part of its mean; misread bytes' by over half. */
const MAX_ENVELOPE_SPREAD = 0.15;

/** Nearly all real float32 samples lie in this range. Other bytes, read so, have any exponent. */
const FLOATS = { least: 1e-9, most: 1e6, share: 0.9 };

/** The low bytes of 16-bit samples are random, so their level is at most this part of the 8-bit reading's. */
const WIDE_LEVEL_RATIO = 0.7;

function wordsOf(bytes: Uint8Array): Int32Array<ArrayBuffer> {
  const { buffer } = Uint8Array.from(bytes.subarray(0, bytes.length & ~3));
  return new Int32Array(buffer).filter((word) => word !== 0);
}

/** Which of the four common formats the bytes resemble, if one clearly fits best. */
function guessFormat(bytes: Uint8Array, maxLevel: number): SampleFormat | undefined {
  const words = wordsOf(bytes);
  const isPlausible = (x: number): number =>
    Number(Math.abs(x) > FLOATS.least && Math.abs(x) < FLOATS.most);
  if (meanOf(new Float32Array(words.buffer), isPlausible) > FLOATS.share) return 'cf32_le';
  // Bytes read in the wrong way fill the whole range, and a real signal seldom does.
  const levels = (['cu8', 'ci8'] as const).map((format) => {
    const { ArrayType, zero } = componentOf(format);
    return meanOf(new ArrayType(words.buffer), (x) => Math.abs(x - zero) / 128);
  });
  const wideLevel = meanOf(new Int16Array(words.buffer), (x) => Math.abs(x) / 32768);
  if (wideLevel < WIDE_LEVEL_RATIO * levels[1] && wideLevel < maxLevel) return 'ci16_le';
  if (Math.min(...levels) > maxLevel) return undefined;
  return levels[0] < levels[1] ? 'cu8' : 'ci8';
}

/** The format that some samples seem to have, if they are labelled as another of the common ones. */
export function suspectFormat(bytes: Uint8Array, label: SampleFormat): SampleFormat | undefined {
  if (!COMMON_FORMATS.includes(label)) return undefined;
  if (new Set(wordsOf(bytes)).size < MIN_WORDS) return undefined;
  const guess = guessFormat(bytes, LEVELS.likely);
  return guess === label ? undefined : guess;
}

/**
 * The format of samples that come with no label, where it is clear: some blocks look like I and Q
 * in one of the common formats, and no block does in another.
 */
export function detectFormat(bytes: Uint8Array): SampleFormat | undefined {
  const signal = withoutSilence(bytes);
  const found = new Set<SampleFormat>();
  for (let start = 0; start + MIN_BLOCK_BYTES <= signal.length; start += BLOCK_BYTES) {
    const block = signal.slice(start, start + BLOCK_BYTES);
    const steady = COMMON_FORMATS.filter((format) => isCleanChirp(block, format));
    const format = steady.length === 1 ? steady[0] : guessFormat(block, LEVELS.clear);
    if (format !== undefined && isBalanced(partsOf(block, format))) found.add(format);
  }
  return found.size === 1 ? [...found][0] : undefined;
}

/** Silence repeats, whatever its level. Eight bytes are whole samples in each common format. */
function withoutSilence(bytes: Uint8Array): Uint8Array {
  const { buffer } = Uint8Array.from(bytes.subarray(0, bytes.length & ~7));
  const kept = new BigInt64Array(buffer).filter((word, i, all) => word !== all[i + 1]);
  return new Uint8Array(kept.buffer);
}

type Parts = readonly [i: readonly number[], q: readonly number[]];

function partsOf(bytes: Uint8Array, format: SampleFormat): Parts {
  const { ArrayType, zero } = componentOf(format);
  const values = Array.from(new ArrayType(bytes.buffer as ArrayBuffer), (value) => value - zero);
  return [values.filter((_, n) => n % 2 === 0), values.filter((_, n) => n % 2 === 1)];
}

function isCleanChirp(bytes: Uint8Array, format: SampleFormat): boolean {
  const { isFloat, fullScale } = componentOf(format);
  const [i, q] = partsOf(bytes, format);
  const powers = i.map((x, n) => x * x + q[n] * q[n]);
  const mean = meanOf(powers, (power) => power);
  // Weak 8-bit samples, read with the wrong sign, are steady too: in the corners, outside the circle.
  if (!isFloat && mean > fullScale ** 2) return false;
  return meanOf(powers, (power) => Math.abs(power - mean)) < MAX_ENVELOPE_SPREAD * mean;
}

/** Text, headers and samples of another width all fail this. */
function isBalanced(parts: Parts): boolean {
  // The bytes of a wider value differ in power, so each place in four samples is measured alone.
  const powers = parts.flatMap((part) =>
    [0, 1, 2, 3].map((place) =>
      meanOf(
        part.filter((_, n) => n % 4 === place),
        (x) => x * x,
      ),
    ),
  );
  const hasBothSigns = (part: readonly number[]): boolean => {
    const above = meanOf(part, (x) => Number(x > 0));
    const below = meanOf(part, (x) => Number(x < 0));
    return Math.min(above, below) > MIN_SHARE_OF_A_SIGN * (above + below);
  };
  return Math.max(...powers) < MAX_IMBALANCE * Math.min(...powers) && parts.every(hasBothSigns);
}
