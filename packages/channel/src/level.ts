import {
  type ComplexBuffer,
  concatComplex,
  createComplexBuffer,
  meanPower,
  requireFiniteSamples,
} from '@selora/dsp';
import { type MeasuredSignal, measureSignal, soundingPower } from './measure.js';

/** How much of a stream is looked at, after the silence that it opens with. */
const HEAD_SAMPLES = 2 ** 21;

const SILENCE_CHUNK_SAMPLES = 2 ** 16;

/** The level of a stream, as its first two million samples show it. */
export interface StreamLevel {
  /** Undefined if it has no chirps. */
  readonly chirps: MeasuredSignal | undefined;
  /** Of the samples that are not zero. */
  readonly meanPower: number;
  /** The whole stream, with what was read of it put back. */
  readonly samples: AsyncGenerator<ComplexBuffer>;
}

/** Reads the start of a stream that has little noise yet, for what a channel is set against. */
export async function findLevel(
  input: AsyncIterable<ComplexBuffer> | Iterable<ComplexBuffer>,
  sampleRateHz: number,
): Promise<StreamLevel> {
  const rest = (async function* () {
    yield* input;
  })();
  const parts: ComplexBuffer[] = [];
  let silentSamples = 0;
  for (let count = 0; count < HEAD_SAMPLES; ) {
    const { done, value: chunk } = await rest.next();
    if (done) break;
    requireFiniteSamples('the samples', chunk);
    if (count === 0 && meanPower(chunk) === 0) {
      silentSamples += chunk.re.length;
      continue;
    }
    parts.push(concatComplex([chunk]));
    count += chunk.re.length;
  }
  const head = concatComplex(parts);
  async function* samples(): AsyncGenerator<ComplexBuffer> {
    for (let left = silentSamples; left > 0; left -= SILENCE_CHUNK_SAMPLES) {
      yield createComplexBuffer(Math.min(left, SILENCE_CHUNK_SAMPLES));
    }
    yield* parts;
    yield* rest;
  }
  const chirps = measureSignal(head, sampleRateHz);
  return { chirps, meanPower: soundingPower(head), samples: samples() };
}
