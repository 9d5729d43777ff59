import { componentOf, type SampleFormat } from './format.js';

/** With fewer different 32-bit words than this, as in silence, there is too little to go on. */
const MIN_WORDS = 64;

function meanOf(values: ArrayLike<number>, score: (value: number) => number): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += score(values[i]);
  return sum / values.length;
}

/** Which of the four common formats the bytes resemble, if one clearly fits best. */
function guessFormat(bytes: Uint8Array): SampleFormat | undefined {
  const { buffer } = Uint8Array.from(bytes.subarray(0, bytes.length & ~3));
  const words = new Int32Array(buffer).filter((word) => word !== 0);
  if (new Set(words).size < MIN_WORDS) return undefined;
  const isPlausible = (x: number): number => Number(Math.abs(x) > 1e-9 && Math.abs(x) < 1e6);
  if (meanOf(new Float32Array(words.buffer), isPlausible) > 0.9) return 'cf32_le';
  // Bytes read in the wrong way fill the whole range, and a real signal seldom does.
  const levels = (['cu8', 'ci8'] as const).map((format) => {
    const { ArrayType, zero } = componentOf(format);
    return meanOf(new ArrayType(words.buffer), (x) => Math.abs(x - zero) / 128);
  });
  const wideLevel = meanOf(new Int16Array(words.buffer), (x) => Math.abs(x) / 32768);
  if (wideLevel < 0.7 * levels[1] && wideLevel < 0.4) return 'ci16_le';
  if (Math.min(...levels) > 0.4) return undefined;
  return levels[0] < levels[1] ? 'cu8' : 'ci8';
}

/** The format that some samples seem to have, if they are labelled as another of the common ones. */
export function suspectFormat(bytes: Uint8Array, label: SampleFormat): SampleFormat | undefined {
  if (!['cf32_le', 'ci16_le', 'ci8', 'cu8'].includes(label)) return undefined;
  const guess = guessFormat(bytes);
  return guess === label ? undefined : guess;
}
