/** Neighbouring bins share a whitening gain in groups of this many. */
export const GROUP_BINS = 16;

/** The part of a slice that it shares with the one before. */
export const OVERLAP = 1 / 4;

/**
 * The window of a slice, for both analysis and synthesis: flat, but for a quarter sine over each
 * overlap, so that the squares of neighbouring windows add up to 1.
 *
 * @param shift How many samples later it is read.
 */
export function sliceWindow(size: number, shift = 0): Float32Array {
  const window = new Float32Array(size);
  for (let n = 0; n < size; n++) {
    const fromEdge = Math.min(n + shift + 0.5, size - n - shift - 0.5) / (OVERLAP * size);
    window[n] = Math.sin((Math.PI / 2) * Math.min(1, fromEdge));
  }
  return window;
}

/**
 * The spectra of a stream's latest slices. Slice s has `size` samples, and ends at sample
 * (s + 1) `hop`. Each spectrum has bin 0 first, as a `BinPacker` holds it, and a whitening gain for
 * each group of bins. They lie outside any arena, in a buffer that one thread may write while others
 * read earlier slices.
 */
export class ShortTimeSpectra {
  static bytes(size: number, capacity: number): number {
    return 4 * capacity * (size + size / GROUP_BINS);
  }

  /** How many samples each slice moves on by. */
  static hopOf(size: number): number {
    return (1 - OVERLAP) * size;
  }

  readonly hop: number;
  /** Two views of one buffer. */
  readonly #bins: Int32Array;
  readonly #gains: Float32Array;
  readonly #stride: number;

  /** @param capacity How many slices are kept. */
  constructor(
    readonly size: number,
    readonly capacity: number,
    buffer: ArrayBufferLike = new ArrayBuffer(ShortTimeSpectra.bytes(size, capacity)),
  ) {
    this.hop = ShortTimeSpectra.hopOf(size);
    this.#bins = new Int32Array(buffer);
    this.#gains = new Float32Array(buffer);
    this.#stride = size + size / GROUP_BINS;
  }

  write(slice: number, bins: Int32Array, gains: Float32Array): void {
    this.#bins.set(bins, this.#startOf(slice));
    this.#gains.set(gains, this.#startOf(slice) + this.size);
  }

  /** Fills `bins` from `firstBin` on, round the circle of frequencies. Slices before 0 are silent. */
  readBinsInto(bins: Int32Array, slice: number, firstBin: number): void {
    if (slice < 0) bins.fill(0);
    else readCircle(bins, this.#bins, this.#startOf(slice), this.size, firstBin);
  }

  readGainsInto(gains: Float32Array, slice: number, firstGroup: number): void {
    const start = this.#startOf(slice) + this.size;
    if (slice < 0) gains.fill(0);
    else readCircle(gains, this.#gains, start, this.size / GROUP_BINS, firstGroup);
  }

  /** What the samples are multiplied by, after an inverse transform of `size` bins around a channel. */
  synthesisWindow(size: number): Float32Array {
    // The window is laid on the times of the input's, whose samples may be closer together.
    const window = sliceWindow(size, (size / this.size - 1) / 2);
    // The channel's centre lies in the middle bin, and turning every other sample brings it to 0.
    return window.map((weight, n) => (n % 2 ? -weight : weight));
  }

  #startOf(slice: number): number {
    return (slice % this.capacity) * this.#stride;
  }
}

/** Fills `target` from value `first` on of the circle that `source` holds at `start`. */
function readCircle<Values extends Int32Array | Float32Array>(
  target: Values,
  source: Values,
  start: number,
  length: number,
  first: number,
): void {
  for (let done = 0; done < target.length; ) {
    const from = (first + done) & (length - 1);
    const count = Math.min(target.length - done, length - from);
    target.set(source.subarray(start + from, start + from + count), done);
    done += count;
  }
}
