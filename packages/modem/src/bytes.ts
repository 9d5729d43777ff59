import { countBits } from '@selora/dsp/internal';

export function parity(word: number): number {
  return countBits(word) & 1;
}

/** XORs the bytes with LoRa's whitening sequence (FF FE FC F8 ...). It is its own inverse. */
export function whiten(bytes: Uint8Array): Uint8Array {
  const whitened = new Uint8Array(bytes.length);
  let state = 0xff;
  for (let i = 0; i < bytes.length; i++) {
    whitened[i] = bytes[i] ^ state;
    state = ((state << 1) & 0xff) | parity(state & 0b1011_1000);
  }
  return whitened;
}

/** The payload modulo x^16 + x^12 + x^5 + 1. Unlike most CRCs, no zero bits are appended first. */
export function payloadCrc(payload: Uint8Array): number {
  let remainder = 0;
  for (const byte of payload) {
    for (let bit = 7; bit >= 0; bit--) {
      remainder = (remainder << 1) | ((byte >> bit) & 1);
      if (remainder > 0xffff) remainder ^= 0x11021;
    }
  }
  return remainder;
}

/** Each byte as its low nibble, then its high one. */
export function toNibbles(bytes: Iterable<number>): number[] {
  return [...bytes].flatMap((byte) => [byte & 15, byte >> 4]);
}

/** The inverse of {@link toNibbles}. A last odd nibble is dropped. */
export function fromNibbles(nibbles: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(nibbles.length >> 1);
  for (let i = 0; i < bytes.length; i++) bytes[i] = nibbles[2 * i] | (nibbles[2 * i + 1] << 4);
  return bytes;
}
