import { createReadStream } from 'node:fs';
import { causeOf } from '@selora/commands';
import type { EncodeFlags } from './command.js';

const MAX_INPUT_BYTES = 16 * 2 ** 20;
const MAX_FRAMES = 100_000;

function parseHex(text: string): Uint8Array {
  const groups = text.split(/[\s:,-]+/).map((group) => group.replace(/^0x/i, ''));
  const wrong = groups.find((group) => !/^([\da-f]{2})*$/i.test(group));
  if (wrong !== undefined) {
    throw new Error(`--hex needs pairs of digits 0-9 and a-f, got ${wrong.slice(0, 40)}`);
  }
  return Buffer.from(groups.join(''), 'hex');
}

async function readInput(path: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (size > MAX_INPUT_BYTES) throw new Error('it is larger than the limit of 16 MiB');
      chunks.push(chunk);
    }
  } catch (error) {
    throw new Error(`cannot send ${path}: ${causeOf(error)}`, { cause: error });
  }
  return Buffer.concat(chunks);
}

async function readMessage({ text, hex, input }: EncodeFlags): Promise<Uint8Array> {
  if (text !== undefined) return Buffer.from(text);
  if (hex !== undefined) return parseHex(hex);
  if (input !== undefined) return readInput(input);
  throw new Error('nothing to send: give --text, --hex or --input');
}

/** What the flags ask to be sent, cut into the payloads of its frames. */
export async function readPayloads(flags: EncodeFlags): Promise<Uint8Array[]> {
  const { frameBytes } = flags;
  const message = await readMessage(flags);
  if (message.length === 0) throw new Error('the payload is empty: a frame holds 1 to 255 bytes');
  const count = Math.ceil(message.length / frameBytes);
  if (count > 1 && flags.input === undefined) {
    throw new Error(
      `a frame holds 1 to ${frameBytes} bytes, got ${message.length}: --input splits a file into frames`,
    );
  }
  if (count > 1 && flags.implicitHeader && message.length % frameBytes !== 0) {
    throw new Error(
      `frames with no header must all have one length: give a --frame-bytes that divides ${message.length}`,
    );
  }
  if (count > MAX_FRAMES) {
    throw new Error(
      `that makes ${count} frames, and the limit is ${MAX_FRAMES}: raise --frame-bytes`,
    );
  }
  return Array.from({ length: count }, (_, i) =>
    message.subarray(i * frameBytes, (i + 1) * frameBytes),
  );
}
