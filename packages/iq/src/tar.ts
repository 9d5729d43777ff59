export const BLOCK_BYTES = 512;

/** Enough for any size, so that a header's length does not depend on it. */
const SIZE_DIGITS = 16;

/** The most that a ustar header's own field holds; a pax record overrides it. */
const MAX_USTAR_SIZE = 8 ** 11 - 1;

const encoder = new TextEncoder();

/** The zeros that follow a member of `size` bytes, or with `isLast` end the archive. */
export function tarPadding(size: number, isLast = false): Uint8Array {
  const padding = (BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES;
  return new Uint8Array(padding + (isLast ? 2 * BLOCK_BYTES : 0));
}

function ustarHeader(name: string, size: number, type: string): Uint8Array {
  const header = new Uint8Array(BLOCK_BYTES);
  const put = (text: string, at: number): void => header.set(encoder.encode(text), at);
  const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, '0');
  put(name.replace(/[^ -~]/g, '_').slice(-100), 0);
  for (const [i, value] of [0o644, 0, 0].entries()) put(octal(value, 7), 100 + 8 * i);
  put(octal(size > MAX_USTAR_SIZE ? 0 : size, 11), 124);
  put(octal(Math.floor(Date.now() / 1000), 11), 136);
  // The checksum counts its own field as spaces.
  put(`        ${type}`, 148);
  put('ustar\u000000', 257);
  const checksum = header.reduce((sum, byte) => sum + byte);
  put(`${octal(checksum, 6)}\0`, 148);
  return header;
}

/** A record opens with its own length, the digits included. */
function paxRecord(key: string, value: string): string {
  const rest = ` ${key}=${value}\n`;
  const restBytes = encoder.encode(rest).length;
  let length = restBytes;
  while (length !== restBytes + String(length).length) length++;
  return `${length}${rest}`;
}

/**
 * What precedes a file in a POSIX (pax) tar archive, such as a `.sigmf`. Its length does not depend
 * on `size`, so it can be written first and again when the size is known.
 */
export function tarHeader(name: string, size: number, comment?: string): Uint8Array {
  const records = encoder.encode(
    (comment === undefined ? '' : paxRecord('comment', comment)) +
      paxRecord('path', name) +
      paxRecord('size', String(size).padStart(SIZE_DIGITS, '0')),
  );
  return Uint8Array.of(
    ...ustarHeader('PaxHeader', records.length, 'x'),
    ...records,
    ...tarPadding(records.length),
    ...ustarHeader(name, size, '0'),
  );
}
