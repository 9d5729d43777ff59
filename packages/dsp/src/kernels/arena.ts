import { type ComplexBuffer, viewComplex } from '../complex.js';
import { WASM_BASE64, type WasmFunctions } from '../generated/wasm.js';
import { requireOneOf } from '../require.js';
import { checkAddressShortage, NODE_FLAG } from './address-space.js';

/** `simd` is float32 WebAssembly; `plain` is JavaScript, with fft.js in float64. */
export type Backend = 'simd' | 'plain';

export interface BackendOptions {
  /** By default `simd`, or `plain` where WebAssembly SIMD is missing, blocked or short of addresses. */
  readonly backend?: Backend;
}

/** A complex buffer of an arena, with the addresses of its two arrays. */
export interface LocatedBuffer {
  readonly buffer: ComplexBuffer;
  readonly re: number;
  readonly im: number;
}

/** The arena that another lies in, and the part of it. */
interface Host {
  readonly arena: Arena;
  readonly block: Int32Array;
}

const PAGE_BYTES = 65536;
/** Room below the first buffer for the module's own constants. */
const RESERVED_BYTES = 16384;
/** Room for aligning and padding a few hundred buffers. */
const SLACK_BYTES = 32768;
/**
 * A large buffer is followed by a gap. Buffers whose sizes are powers of two would otherwise fall in
 * the same few cache sets, which slows an FFT of 8192 points by a third.
 */
const LARGE_WORDS = 8192;
const GAP_BYTES = 256;
const MAX_BYTES = 2 ** 31 - PAGE_BYTES;

let compiled: WebAssembly.Module | null | undefined;

function compiledModule(): WebAssembly.Module | null {
  if (compiled === undefined) {
    try {
      const text = atob(WASM_BASE64);
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
      compiled = new WebAssembly.Module(bytes);
      // A host may compile the module, and yet refuse the smallest memory.
      new WebAssembly.Memory({ initial: 1, maximum: 1 });
    } catch {
      compiled = null;
    }
  }
  return compiled;
}

let usualBackend: Backend | undefined;

/** The backend that is used when none is named. It is the same throughout a process. */
export function defaultBackend(): Backend {
  usualBackend ??= checkAddressShortage() || compiledModule() === null ? 'plain' : 'simd';
  return usualBackend;
}

function reserveMemory(pages: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (cause) {
    throw new RangeError(
      `there is no room for another WebAssembly memory: reuse objects, use the plain backend, or start Node with ${NODE_FLAG}`,
      { cause },
    );
  }
}

/**
 * Chromium gives a tab about 125 WebAssembly memories, for all its workers together, and one worker
 * cannot free another's garbage. So outside Node, arenas of up to half this many words share a memory.
 */
const SHARED_WORDS = 2 ** 23;
const SHARES_MEMORIES = !('process' in globalThis);

/** The arena that small ones are put in. It is freed once it is full, and they are all gone. */
let shared: { readonly arena: Arena; wordsLeft: number } | undefined;

function findHost(words: number, backend: Backend): Host | undefined {
  const blockWords = Arena.blockWords(words);
  if (!SHARES_MEMORIES || backend === 'plain' || blockWords > SHARED_WORDS / 2) return undefined;
  // A block is padded as any buffer is.
  const neededWords = blockWords + GAP_BYTES;
  if (shared === undefined || shared.wordsLeft < neededWords) {
    shared = { arena: new Arena(SHARED_WORDS, { backend }), wordsLeft: SHARED_WORDS };
  }
  shared.wordsLeft -= neededWords;
  return { arena: shared.arena, block: shared.arena.ints(blockWords) };
}

/**
 * A fixed block of memory that kernels work in. Its buffers are ordinary typed arrays, which the
 * SIMD kernels reach with no copy. It never grows, since growing would detach them; it is freed
 * when nothing refers to it.
 *
 * Every buffer starts zeroed, and is followed by at least four spare values, so that a kernel may
 * read a whole vector at its end.
 */
export class Arena {
  /** How long a block must be, for an arena {@link within} it to hold this many words. */
  static blockWords(words: number): number {
    const gaps = GAP_BYTES * Math.floor(words / LARGE_WORDS);
    return (SLACK_BYTES + gaps) / 4 + Math.ceil(words);
  }

  readonly backend: Backend;
  /** @internal The WebAssembly functions, or null on the plain backend. */
  readonly wasm: WasmFunctions | null;
  readonly #memory: ArrayBuffer;
  /** The part of another arena that this one lies in, if it does. */
  readonly #block: Int32Array | undefined;
  /** The buffers that it gave out. V8 inlines none of the calls that find an address. */
  readonly #located = new Map<ComplexBuffer, LocatedBuffer>();
  #used = RESERVED_BYTES;

  /**
   * @param words How many 32-bit values the buffers will hold in all.
   * @param given For {@link within} alone.
   */
  constructor(words: number, { backend = defaultBackend() }: BackendOptions = {}, given?: Host) {
    requireOneOf('backend', backend, ['simd', 'plain']);
    const bytes = RESERVED_BYTES + 4 * Arena.blockWords(words);
    if (!(bytes <= MAX_BYTES)) {
      throw new RangeError(`this job needs ${Math.ceil(bytes / 2 ** 20)} MiB; the limit is 2047`);
    }
    this.backend = backend;
    const host = given ?? findHost(words, backend);
    if (host) {
      this.wasm = host.arena.wasm;
      this.#memory = host.arena.#memory;
      this.#block = host.block;
      this.#used = 64 * Math.ceil(host.arena.address(host.block) / 64);
      return;
    }
    if (backend === 'plain') {
      this.wasm = null;
      this.#memory = new ArrayBuffer(bytes);
      return;
    }
    const module = compiledModule();
    if (module === null) throw new Error('WebAssembly SIMD is unavailable; use the plain backend');
    const memory = reserveMemory(Math.ceil(bytes / PAGE_BYTES));
    const instance = new WebAssembly.Instance(module, { env: { memory } });
    this.wasm = instance.exports as unknown as WasmFunctions;
    this.#memory = memory.buffer;
  }

  /** An arena in `block`, which is part of a buffer of this one. So the same memory can serve again. */
  within(block: Int32Array): Arena {
    return new Arena(0, this, { arena: this, block });
  }

  floats(length: number): Float32Array {
    return new Float32Array(this.#memory, this.#claim(length), length);
  }

  ints(length: number): Int32Array {
    return new Int32Array(this.#memory, this.#claim(length), length);
  }

  /** Takes two words for each value. */
  doubles(length: number): Float64Array {
    return new Float64Array(this.#memory, this.#claim(2 * length), length);
  }

  complex(length: number): ComplexBuffer {
    return this.#remember({ re: this.floats(length), im: this.floats(length) });
  }

  /** Part of a buffer of this arena, for keeping: kernels find it as quickly as they do a whole one. */
  part(whole: ComplexBuffer, start: number, end: number): ComplexBuffer {
    return this.#remember(viewComplex(whole, start, end));
  }

  /** @internal The address of one of this arena's buffers. */
  address(view: ArrayBufferView): number {
    if (view.buffer !== this.#memory) throw new TypeError('the buffer is not from this arena');
    return view.byteOffset;
  }

  /** @internal */
  locate(buffer: ComplexBuffer): LocatedBuffer {
    return (
      this.#located.get(buffer) ?? {
        buffer,
        re: this.address(buffer.re),
        im: this.address(buffer.im),
      }
    );
  }

  #remember(buffer: ComplexBuffer): ComplexBuffer {
    this.#located.set(buffer, this.locate(buffer));
    return buffer;
  }

  #claim(words: number): number {
    const start = this.#used;
    const end = start + 64 * Math.ceil((4 * words + 16) / 64);
    const block = this.#block;
    if (end > (block ? block.byteOffset + block.byteLength : this.#memory.byteLength)) {
      throw new RangeError(`the arena has no room for ${words} more values`);
    }
    block?.fill(0, (start - block.byteOffset) / 4, (end - block.byteOffset) / 4);
    this.#used = words >= LARGE_WORDS ? end + GAP_BYTES : end;
    return start;
  }
}
