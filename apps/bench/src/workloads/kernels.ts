import { createComplexBuffer, NoiseSource, Random } from '@selora/dsp';
import { Arena, createFftKernel, fftKernelWords } from '@selora/dsp/internal';
import FFT from 'fft.js';
import type { Sample } from '../comparison.js';
import { secondsPerCall } from './clock.js';

const POINTS_PER_BATCH = 2 ** 20;

function simdTransform(size: number): () => void {
  const arena = new Arena(fftKernelWords(size) + 4 * size, { backend: 'simd' });
  const fft = createFftKernel(arena, size);
  const input = arena.complex(size);
  const output = arena.complex(size);
  new NoiseSource().addInto(input, 1, new Random(1));
  return () => fft.forward(input, output);
}

/** On its own interleaved arrays, with no copy. */
function fftJsTransform(size: number): () => void {
  const fft = new FFT(size);
  const random = new Random(1);
  const input = Float64Array.from({ length: 2 * size }, () => random.gaussian());
  const output = new Float64Array(2 * size);
  return () => fft.transform(output, input);
}

function secondsPerPoint(size: number, ...makers: (typeof simdTransform)[]): number[] {
  const transforms = makers.map((make) => make(size));
  return secondsPerCall(transforms, POINTS_PER_BATCH / size).map((seconds) => seconds / size);
}

export function simdFft(size: number): Sample {
  return { seconds: secondsPerPoint(size, simdTransform)[0] };
}

export function fftJs(size: number): Sample {
  return { seconds: secondsPerPoint(size, fftJsTransform)[0] };
}

export function simdFftAndFftJs(size: number): Sample {
  const [seconds, baselineSeconds] = secondsPerPoint(size, simdTransform, fftJsTransform);
  return { seconds, baselineSeconds };
}

/** What a plain LoRa frame cannot do without: noise for each chip, and an FFT for each symbol. */
export function fftsAndNoise(sf: number, symbols: number): Sample {
  const samples = createComplexBuffer(symbols * 2 ** sf);
  const source = new NoiseSource();
  const random = new Random(1);
  const [noise] = secondsPerCall([() => source.addInto(samples, 1, random)], 32);
  return { seconds: noise + simdFft(2 ** sf).seconds * samples.re.length };
}
