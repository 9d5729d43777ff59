// This is not tar-stream, which needs Node's streams, and does not say where a member lies.
import { asciiOf, ByteReader, type StoredBytes } from './byte-reader.js';
import { BLOCK_BYTES, tarPadding } from './tar.js';

/** A file in a tar archive. */
export interface Member {
  readonly name: string;
  readonly startByte: number;
  readonly sizeBytes: number;
}

/** Where the fields of a ustar header start and end. */
const FIELDS = {
  name: [0, 100],
  size: [124, 136],
  checksum: [148, 156],
  type: [156, 157],
  magic: [257, 263],
  prefix: [345, 500],
} as const;

/** A plain file, by the types of POSIX and of the oldest tars, and a contiguous one. */
const FILE_TYPES = ['0', '', '7'];
const PAX_TYPE = 'x';
const GNU_LONG_NAME_TYPE = 'L';
/** Of a pax header or a long name, which are read whole. */
const MAX_EXTENSION_BYTES = 2 ** 20;

function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).split('\0')[0];
}

/** In octal or, as GNU tar writes 8 GiB and more, in base 256 after a set top bit. */
function numberOf(bytes: Uint8Array): number {
  if (bytes[0] & 0x80) return bytes.subarray(1).reduce((value, byte) => 256 * value + byte, 0);
  return Number.parseInt(textOf(bytes).trim() || '0', 8);
}

function parseHeader(block: Uint8Array): { name: string; sizeBytes: number; type: string } {
  const field = (key: keyof typeof FIELDS): Uint8Array => block.subarray(...FIELDS[key]);
  const sumOf = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum + byte, 0);
  // The checksum counts its own field as spaces.
  const checksum = field('checksum');
  if (sumOf(block) - sumOf(checksum) + 0x20 * checksum.length !== numberOf(checksum)) {
    throw new RangeError('a header fails its checksum');
  }
  // GNU's magic differs, and it keeps times where POSIX has the prefix.
  const prefix = asciiOf(block, ...FIELDS.magic) === 'ustar\0' ? textOf(field('prefix')) : '';
  const name = [prefix, textOf(field('name'))].filter(Boolean).join('/');
  return { name, sizeBytes: numberOf(field('size')), type: textOf(field('type')) };
}

/** Records of the form `LENGTH key=value\n`, whose values may hold any bytes. */
function parsePax(bytes: Uint8Array): { name?: string; sizeBytes?: number } {
  const values = new Map<string, string>();
  for (let start = 0; start < bytes.length; ) {
    const space = bytes.indexOf(0x20, start);
    const end = start + Number(textOf(bytes.subarray(start, space)));
    if (!(space > start && end > space)) break;
    const [key, ...value] = textOf(bytes.subarray(space + 1, end - 1)).split('=');
    values.set(key, value.join('='));
    start = end;
  }
  const size = values.get('size');
  return { name: values.get('path'), sizeBytes: size === undefined ? undefined : Number(size) };
}

/**
 * The files of a POSIX, pax or GNU archive, each with a reader that stands at its first byte.
 * Throws if the archive is damaged or cut short.
 */
export async function* membersOf(archive: StoredBytes): AsyncGenerator<[Member, ByteReader]> {
  let reader = new ByteReader(archive.read(0));
  let readerStart = 0;
  const readWhole = async (count: number): Promise<Uint8Array> => {
    const bytes = await reader.read(count);
    if (bytes.length < count) throw new RangeError('it ends too soon');
    return bytes;
  };
  /** The last byte before the place is read, which shows that the archive reaches it. */
  const goTo = async (place: number): Promise<void> => {
    const count = place - readerStart - reader.position;
    if (count <= 0) return;
    if (archive.canSeek) {
      await reader.close();
      readerStart = place - 1;
      reader = new ByteReader(archive.read(readerStart));
    } else await reader.skip(count - 1);
    await readWhole(1);
  };
  try {
    let next: ReturnType<typeof parsePax> = {};
    while ((await reader.peek(1)).length > 0) {
      const block = await readWhole(BLOCK_BYTES);
      if (block.every((byte) => byte === 0)) continue;
      const { type, ...header } = parseHeader(block);
      const startByte = readerStart + reader.position;
      const isExtension = type === PAX_TYPE || type === GNU_LONG_NAME_TYPE;
      const { name = header.name, sizeBytes = header.sizeBytes } = isExtension ? {} : next;
      const maxBytes = isExtension ? MAX_EXTENSION_BYTES : Number.MAX_SAFE_INTEGER;
      if (!(Number.isInteger(sizeBytes) && sizeBytes >= 0 && sizeBytes <= maxBytes)) {
        throw new RangeError('a header has an impossible size');
      }
      if (type === PAX_TYPE) next = parsePax(await readWhole(sizeBytes));
      else if (isExtension) next = { ...next, name: textOf(await readWhole(sizeBytes)) };
      else next = {};
      if (FILE_TYPES.includes(type)) yield [{ name, startByte, sizeBytes }, reader];
      await goTo(startByte + sizeBytes + tarPadding(sizeBytes).length);
    }
  } finally {
    await reader.close();
  }
}
