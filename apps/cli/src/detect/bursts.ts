// Reading the bursts of a file, and the gain of each.
import {
  type Complex,
  type ComplexBuffer,
  concatComplex,
  copyComplexInto,
  createComplexBuffer,
  meanPower,
  viewComplex,
} from '@selora/dsp';
import { RecordingError } from '@selora/iq';
import type { OpenedRecording } from '@selora/iq/node';
import { withRecording } from '../recording/input.js';

/** Bursts and gains have no sample rate. Giving one keeps the reader from looking for it. */
export const NO_RATE = { sampleRateHz: 1 };

const MAX_GAINS = 2 ** 24;
const ADVICE = 'check --sf, --overlap, --symbols and --known';

function requireWholeBursts(sampleCount: number, length: number): void {
  if (sampleCount % length === 0) return;
  throw new RecordingError(
    `its ${sampleCount} samples are not whole bursts of ${length}: ${ADVICE}`,
  );
}

/** An array with a burst in each column has the right size, and would read as junk. */
function requireBurstsInRows(shape: readonly number[], length: number): void {
  const rowLength = shape[shape.length - 1];
  if (shape.length < 2 || rowLength % length === 0 || !shape.includes(length)) return;
  throw new RecordingError(
    `its shape is (${shape.join(', ')}), but each row must be a burst of ${length}: transpose it`,
  );
}

/** Each burst of `length` samples in turn, in one buffer. */
export async function* burstsOf(
  input: OpenedRecording,
  length: number,
): AsyncGenerator<ComplexBuffer> {
  requireBurstsInRows(input.recording.shape ?? [], length);
  requireWholeBursts(input.sampleCount ?? 0, length);
  const burst = createComplexBuffer(length);
  let count = 0;
  for await (const chunk of input.recording.samples()) {
    for (let start = 0; start < chunk.re.length; ) {
      const piece = viewComplex(chunk, start, start + length - (count % length));
      copyComplexInto(piece, burst, count % length);
      start += piece.re.length;
      count += piece.re.length;
      if (count % length !== 0) continue;
      if (!Number.isFinite(meanPower(burst))) {
        throw new RecordingError(`burst ${count / length} holds samples that are NaN or infinite`);
      }
      yield burst;
    }
  }
  requireWholeBursts(count, length);
}

/** The file of `--gains`: one complex sample for each burst. */
export class Gains {
  private constructor(
    private readonly path: string,
    private readonly values: ComplexBuffer,
  ) {}

  static read(path: string): Promise<Gains> {
    return withRecording(path, NO_RATE, async ({ recording }) => {
      const parts: ComplexBuffer[] = [];
      let count = 0;
      for await (const { re, im } of recording.samples()) {
        count += re.length;
        if (count > MAX_GAINS) throw new RecordingError(`it may hold at most ${MAX_GAINS} gains`);
        parts.push({ re: re.slice(), im: im.slice() });
      }
      const { re, im } = concatComplex(parts);
      const bad = re.findIndex((part, i) => !Number.isFinite(Math.log(Math.hypot(part, im[i]))));
      if (bad >= 0) throw new RecordingError(`gain ${bad + 1} is 0, NaN or infinite`);
      return new Gains(path, { re, im });
    });
  }

  of(burst: number): Complex {
    const { re, im } = this.values;
    if (burst >= re.length) this.requireBursts('more');
    return { re: re[burst], im: im[burst] };
  }

  requireBursts(count: number | 'more'): void {
    const { length } = this.values.re;
    if (count === length) return;
    throw new Error(`${this.path} holds ${length} gains, but there are ${count} bursts`);
  }
}
