/**
 * Bytes in order, cut anywhere. A source may overwrite a chunk once the next is asked for. If its
 * `next` is given a buffer, it may put the chunk at the start of that, which saves a copy.
 */
export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export function viewBytes(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function asciiOf(bytes: Uint8Array, start: number, end: number): string {
  return String.fromCharCode(...bytes.subarray(start, end));
}

/** Reads a source from front to back, never seeking, so that pipes work as files do. */
export class ByteReader {
  readonly #source: AsyncGenerator<Uint8Array, void, Uint8Array | undefined>;
  #unread: Uint8Array = new Uint8Array(0);
  /** How many bytes have been read or skipped. */
  position = 0;
  /** Where the next bytes that {@link stream} needs are wanted. The source may ignore it. */
  destination: Uint8Array | undefined;

  constructor(source: ByteSource) {
    this.#source = (async function* () {
      yield* source;
    })();
  }

  /** The next `count` bytes, or all that remain, which stay unread. Valid until the next call. */
  async peek(count: number): Promise<Uint8Array> {
    if (this.#unread.length < count) {
      let joined = new Uint8Array(count);
      let length = 0;
      for (let chunk: Uint8Array | undefined = this.#unread; chunk !== undefined; ) {
        if (length + chunk.length > count) {
          const larger = new Uint8Array(length + chunk.length);
          larger.set(joined);
          joined = larger;
        }
        joined.set(chunk, length);
        length += chunk.length;
        chunk = length < count ? ((await this.#source.next()).value ?? undefined) : undefined;
      }
      this.#unread = joined.subarray(0, length);
    }
    return this.#unread.subarray(0, count);
  }

  /** The next `count` bytes, or all that remain, in a new array. */
  async read(count: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(await this.peek(count));
    this.#unread = this.#unread.subarray(bytes.length);
    this.position += bytes.length;
    return bytes;
  }

  /** The next `count` bytes, or all that remain, as they arrive. */
  async *stream(count = Number.POSITIVE_INFINITY): AsyncGenerator<Uint8Array> {
    for (let left = count; left > 0; ) {
      if (this.#unread.length === 0) {
        const next = await this.#source.next(this.destination);
        if (next.done) return;
        this.#unread = next.value;
      }
      const piece = this.#unread.subarray(0, left);
      this.#unread = this.#unread.subarray(piece.length);
      left -= piece.length;
      this.position += piece.length;
      yield piece;
    }
  }

  async skip(count: number): Promise<void> {
    for await (const _ of this.stream(count));
  }

  async close(): Promise<void> {
    await this.#source.return(undefined);
  }
}

/** A stretch of a source that cannot seek. The source is closed when the stretch ends. */
export async function* stretchOf(
  source: ByteSource,
  startByte: number,
  count?: number,
): AsyncGenerator<Uint8Array> {
  const reader = new ByteReader(source);
  try {
    await reader.skip(startByte);
    yield* reader.stream(count);
  } finally {
    await reader.close();
  }
}

/** Bytes that can be read again and again, from any place. */
export interface StoredBytes {
  /** To their end, unless `count` ends them sooner. */
  read(startByte: number, count?: number): ByteSource;
  /** Whether starting late costs nothing. It does not in a compressed file. */
  readonly canSeek: boolean;
}
