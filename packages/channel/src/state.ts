import { type Complex, requireInteger } from '@selora/dsp';
import ndarray, { type NdArray } from 'ndarray';
import { type Effect, fixedPath, type Path } from './stage.js';

/**
 * What a channel did. At antenna a, y[n] = Σₚ taps[a, p, t] x(n - delaysSamples[p]) and the rest,
 * where t = (n - startSample) / stepSamples. A clock error is not in it.
 */
export interface ChannelState {
  /** Antennas by paths by times by 2, the real and imaginary parts. If nothing moves, 1 time. */
  readonly taps: NdArray<Float32Array>;
  /** Of each path; whole or not. */
  readonly delaysSamples: Float64Array;
  readonly startSample: number;
  readonly stepSamples: number;
  /** The means of |x|² in one sample of one antenna, at the end of the chain. */
  readonly noisePower: number;
  readonly distortionPower: number;
  readonly interferencePower?: number;
}

/** The output samples that a state is to cover, and how finely. */
export interface StateSpan {
  readonly sampleCount: number;
  readonly stepSamples: number;
  /** 0 by default. */
  readonly startSample?: number;
}

/** 1 GB of gains. */
const MAX_STATE_VALUES = 2 ** 28;

const UNCHANGED: Required<Effect> = {
  paths: [fixedPath({ re: 1, im: 0 })],
  noisePower: 0,
  distortionPower: 0,
  interferencePower: 0,
};

function pathThrough(first: Path, second: Path): Path {
  return {
    delaySamples: first.delaySamples + second.delaySamples,
    moves: first.moves || second.moves,
    gainAt(sample: number): Complex {
      const [a, b] = [first.gainAt(sample - second.delaySamples), second.gainAt(sample)];
      return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
    },
  };
}

/** The effect of stages in a row. What one adds is scaled by the later ones' gain at sample 0. */
export function joinEffects(effects: readonly Effect[]): Required<Effect> {
  return effects.reduce<Required<Effect>>((before, next) => {
    const { paths, noisePower = 0, distortionPower = 0, interferencePower = 0 } = next;
    const gains = paths?.map((path) => path.gainAt(0));
    const gain = gains?.reduce((sum, { re, im }) => sum + re * re + im * im, 0) ?? 1;
    return {
      paths: paths
        ? before.paths.flatMap((first) => paths.map((second) => pathThrough(first, second)))
        : before.paths,
      noisePower: before.noisePower * gain + noisePower,
      distortionPower: before.distortionPower * gain + distortionPower,
      interferencePower: before.interferencePower * gain + interferencePower,
    };
  }, UNCHANGED);
}

/** Tabulates each antenna's effect, from the start of the span to one step past its end at most. */
export function stateOf(antennas: readonly Required<Effect>[], span: StateSpan): ChannelState {
  const { sampleCount, stepSamples, startSample = 0 } = span;
  requireInteger('sampleCount', sampleCount, 0, Number.MAX_SAFE_INTEGER);
  if (!(stepSamples > 0 && Number.isFinite(stepSamples + startSample))) {
    throw new RangeError(`a state needs a step above 0, got ${stepSamples} from ${startSample}`);
  }
  const [{ paths }] = antennas;
  const times = paths.some((path) => path.moves) ? Math.ceil(sampleCount / stepSamples) + 1 : 1;
  const shape = [antennas.length, paths.length, times, 2];
  const size = shape.reduce((product, length) => product * length);
  if (size > MAX_STATE_VALUES) {
    throw new RangeError(
      `a state holds ${MAX_STATE_VALUES} values, not ${size}: lengthen its step`,
    );
  }
  const values = new Float32Array(size);
  let next = 0;
  for (const path of antennas.flatMap((antenna) => antenna.paths)) {
    for (let time = 0; time < times; time++) {
      const gain = path.gainAt(startSample + time * stepSamples);
      values[next++] = gain.re;
      values[next++] = gain.im;
    }
  }
  const mean = (key: Exclude<keyof Effect, 'paths'>): number =>
    antennas.reduce((sum, antenna) => sum + antenna[key], 0) / antennas.length;
  return {
    taps: ndarray(values, shape),
    delaysSamples: Float64Array.from(paths, (path) => path.delaySamples),
    startSample,
    stepSamples,
    noisePower: mean('noisePower'),
    distortionPower: mean('distortionPower'),
    interferencePower: mean('interferencePower'),
  };
}
