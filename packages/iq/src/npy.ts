import { asciiOf, type ByteReader, viewBytes } from './byte-reader.js';
import type { Container, Notify } from './container.js';
import { MissingOptionError, RecordingError } from './error.js';
import { componentOf, findSampleFormat, type SampleFormat } from './format.js';

const MAGIC = '\x93NUMPY';

/** NumPy's own reader refuses more than 10,000 bytes. */
const MAX_HEADER_BYTES = 2 ** 14;

/** An array that is not stored in the order of its samples is put in order in memory. */
const MAX_REORDERED_BYTES = 2 ** 28;

interface Header {
  /** The dtype, as Python writes it. */
  readonly descr: string;
  readonly isFortran: boolean;
  readonly shape: readonly number[];
}

export function isNpy(start: Uint8Array): boolean {
  return asciiOf(start, 0, MAGIC.length) === MAGIC;
}

async function readHeader(reader: ByteReader): Promise<Header> {
  const cutShort = new RecordingError('the NumPy file ends inside its header');
  const version = (await reader.read(8))[6];
  const sizeBytes = await reader.read(version === 1 ? 2 : 4);
  if (sizeBytes.length < (version === 1 ? 2 : 4)) throw cutShort;
  if (version < 1 || version > 3) {
    throw new RecordingError(`NumPy files of version 1 to 3 are read, and this is ${version}`);
  }
  const size = viewBytes(sizeBytes)[version === 1 ? 'getUint16' : 'getUint32'](0, true);
  if (size > MAX_HEADER_BYTES) {
    throw new RecordingError(`the NumPy header has ${size} bytes; the limit is 16 KiB`);
  }
  const bytes = await reader.read(size);
  if (bytes.length < size) throw cutShort;
  const text = new TextDecoder().decode(bytes).replaceAll('"', "'").replace(/\s/g, '');
  const descr = /'descr':(\[[^\]]*\]|'[^']*')/.exec(text)?.[1];
  const order = /'fortran_order':(True|False)/.exec(text)?.[1];
  // Python 2 marks its long integers with an L.
  const shape = /'shape':\(((?:\d{1,15}L?,)*(?:\d{1,15}L?)?)\)/.exec(text)?.[1];
  if (descr === undefined || order === undefined || shape === undefined) {
    throw new RecordingError('the NumPy header is damaged: it lacks descr, fortran_order or shape');
  }
  return { descr, isFortran: order === 'True', shape: shape.match(/\d+/g)?.map(Number) ?? [] };
}

/** The format of a dtype's values, and whether one item holds both I and Q. */
function readType(descr: string): { format?: SampleFormat; isPair: boolean } {
  const record = /^\[\('\w+',('[^']*')\),\('\w+',\1\)\]$/.exec(descr)?.[1];
  const [, order, kind, bytes] = /^'([<>|=]?)([cfiu])(\d\d?)'$/.exec(record ?? descr) ?? [];
  const type = kind === 'c' ? `f${4 * Number(bytes)}` : `${kind}${8 * Number(bytes)}`;
  return {
    format: findSampleFormat(`c${type}_${order === '>' ? 'be' : 'le'}`),
    isPair: kind === 'c' || record !== undefined,
  };
}

/**
 * An array of complex numbers, row after row; or of real ones, with I and Q along a last axis of
 * two, or as two rows. With `givenFormat`, a real array of any other shape is I, Q, I, Q, ...
 */
export async function readNpy(
  reader: ByteReader,
  givenFormat: SampleFormat | undefined,
  notify: Notify,
): Promise<Container> {
  const { descr, isFortran, shape } = await readHeader(reader);
  const { format, isPair } = readType(descr);
  if (format === undefined) {
    throw new RecordingError(
      `a NumPy array must be complex64, complex128, or pairs of floats or of integers up to 32 bits; this dtype is ${descr.slice(0, 60)}`,
    );
  }
  const axes = shape.filter((length) => length !== 1);
  const isTwoRows = !isPair && axes.length === 2 && axes[0] === 2 && axes[1] !== 2;
  const isComplex = isPair || isTwoRows || axes.at(-1) === 2;
  if (!isComplex && givenFormat === undefined) {
    throw new MissingOptionError(
      `the NumPy array holds real numbers in the shape (${shape.join(', ').slice(0, 60)}), and I and Q are needed; if they alternate`,
      ['format'],
    );
  }
  const itemBytes = componentOf(format).bytes * (isPair ? 2 : 1);
  const size = axes.reduce((product, length) => product * length, itemBytes) || 0;
  const sampleAxes = isTwoRows ? axes.toReversed() : axes;
  const isInOrder = axes.length < 2 || isFortran === isTwoRows;
  if (!isInOrder && size > MAX_REORDERED_BYTES) {
    throw new RecordingError(
      'a NumPy array in Fortran order or in two rows may hold 256 MiB: save it as complex, in C order',
    );
  }

  async function* inOrder(): AsyncGenerator<Uint8Array> {
    let count = 0;
    for await (const piece of reader.stream(size)) {
      count += piece.length;
      yield piece;
    }
    if (count < size) notify(cutShort(size, count));
    else if ((await reader.peek(1)).length > 0) {
      notify('the NumPy file goes on after its first array: reading only that');
    }
  }

  async function* reordered(): AsyncGenerator<Uint8Array> {
    const bytes = await reader.peek(size);
    if (bytes.length < size) throw new RecordingError(cutShort(size, bytes.length));
    yield reverseAxes(bytes, sampleAxes, itemBytes);
  }

  return {
    kind: 'raw',
    layout: { format },
    captures: [{ startSample: 0 }],
    shape: isPair ? axes : isComplex ? sampleAxes.slice(0, -1) : undefined,
    isScattered: !isInOrder,
    bytes: isInOrder ? inOrder() : reordered(),
  };
}

function cutShort(size: number, count: number): string {
  return `the NumPy header promises ${size} bytes of samples, and the file holds ${count}`;
}

/** Items whose first axis runs fastest, put so that the last one does. */
function reverseAxes(bytes: Uint8Array, axes: readonly number[], itemBytes: number): Uint8Array {
  const ordered = new Uint8Array(bytes.length);
  for (let from = 0; from < bytes.length; from += itemBytes) {
    let rest = from / itemBytes;
    let to = 0;
    for (const length of axes) {
      to = to * length + (rest % length);
      rest = Math.floor(rest / length);
    }
    for (let i = 0; i < itemBytes; i++) ordered[to * itemBytes + i] = bytes[from + i];
  }
  return ordered;
}
