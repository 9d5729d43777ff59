import { requireOneOf } from '@selora/dsp';

/** SigMF's 14 complex datatypes. */
export const SAMPLE_FORMATS = [
  'cf32_le',
  'cf32_be',
  'cf64_le',
  'cf64_be',
  'ci32_le',
  'ci32_be',
  'ci16_le',
  'ci16_be',
  'cu32_le',
  'cu32_be',
  'cu16_le',
  'cu16_be',
  'ci8',
  'cu8',
] as const;
export type SampleFormat = (typeof SAMPLE_FORMATS)[number];

/** Other tools' names and extensions. The two `complex16` names have 8 bits in I and in Q. */
const ALIASES: readonly (readonly [SampleFormat, string])[] = [
  ['cu8', 'uc8 u8 data complex16u'],
  ['ci8', 'cs8 sc8 c8 s8 complex16s'],
  ['ci16_le', 'cs16 sc16 c16 s16 cs16_le complex32s sc16q11 sc16_q11'],
  ['cu16_le', 'complex32u'],
  ['ci32_le', 'cs32 sc32 c32'],
  ['cf32_le', 'fc32 cfile complex complex64'],
  ['cf64_le', 'fc64 complex128'],
];

/** The format that a name or an extension stands for, in any letter case; little-endian if unsaid. */
export function findSampleFormat(name: string): SampleFormat | undefined {
  const plain = name
    .trim()
    .toLowerCase()
    .replace(/8_[lb]e$/, '8');
  return (
    SAMPLE_FORMATS.find((format) => format === plain || format === `${plain}_le`) ??
    ALIASES.find(([, aliases]) => aliases.split(' ').includes(plain))?.[0]
  );
}

/**
 * The stored value that stands for 1 under a format's name or extension, where that is less than
 * the format can hold: 2048 for `sc16q11`, since a bladeRF takes 12 bits in each 16.
 */
export function fullScaleOf(name: string): number | undefined {
  return /^sc16_?q11$/i.test(name.trim()) ? 2 ** 11 : undefined;
}

/** {@link findSampleFormat}, but it throws a RangeError that lists the legal names. */
export function parseSampleFormat(name: string): SampleFormat {
  const format = findSampleFormat(name);
  if (format !== undefined) return format;
  throw new RangeError(
    `format must be one of ${SAMPLE_FORMATS.join(', ')}, or an alias such as cs8 or cs16, got ${name}`,
  );
}

const ARRAY_TYPES = {
  cf32: Float32Array,
  cf64: Float64Array,
  ci32: Int32Array,
  ci16: Int16Array,
  ci8: Int8Array,
  cu32: Uint32Array,
  cu16: Uint16Array,
  cu8: Uint8Array,
};

/** How the I or the Q of a sample is stored: as `zero + value * fullScale`. */
export interface Component {
  readonly ArrayType: (typeof ARRAY_TYPES)[keyof typeof ARRAY_TYPES];
  readonly bytes: number;
  readonly bigEndian: boolean;
  readonly isFloat: boolean;
  readonly zero: number;
  readonly fullScale: number;
}

export function componentOf(format: SampleFormat): Component {
  const ArrayType = ARRAY_TYPES[String(format).split('_')[0] as keyof typeof ARRAY_TYPES];
  if (ArrayType === undefined) requireOneOf('format', format, SAMPLE_FORMATS);
  const bytes = ArrayType.BYTES_PER_ELEMENT;
  const isFloat = format[1] === 'f';
  const fullScale = isFloat ? 1 : 2 ** (8 * bytes - 1);
  const zero = format[1] === 'u' ? fullScale - 0.5 : 0;
  return { ArrayType, bytes, bigEndian: format.endsWith('_be'), isFloat, zero, fullScale };
}

/** Reverses each group of `width` bytes. Typed arrays are taken to be little-endian. */
export function swapBytes(bytes: Uint8Array, width: number): void {
  for (let start = 0; start < bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}
