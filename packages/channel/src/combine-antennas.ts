import { type Complex, type ComplexBuffer, createComplexBuffer } from '@selora/dsp';
import ndarray, { type NdArray } from 'ndarray';
import type { ChannelState } from './state.js';

/** Antennas by times by 2: conj(h) / ‖h‖, where h is each antenna's sum of paths. */
function combiningWeights(taps: ChannelState['taps']): NdArray<Float64Array> {
  const [antennas, paths, times] = taps.shape;
  const weights = ndarray(new Float64Array(antennas * times * 2), [antennas, times, 2]);
  for (let time = 0; time < times; time++) {
    const gains = Array.from({ length: antennas }, (_, antenna) => {
      const gain = { re: 0, im: 0 };
      for (let path = 0; path < paths; path++) {
        gain.re += taps.get(antenna, path, time, 0);
        gain.im += taps.get(antenna, path, time, 1);
      }
      return gain;
    });
    const norm = Math.sqrt(gains.reduce((sum, { re, im }) => sum + re * re + im * im, 0));
    for (const [antenna, { re, im }] of gains.entries()) {
      weights.set(antenna, time, 0, norm > 0 ? re / norm : antennas ** -0.5);
      weights.set(antenna, time, 1, norm > 0 ? -im / norm : 0);
    }
  }
  return weights;
}

/**
 * Maximal-ratio combining by the given state, true or estimated: Σ conj(h) y / ‖h‖. The noise power
 * stays as it was. With echoes, h is the gain at the centre of the band.
 *
 * @param firstSample The index of the buffers' first sample; the state's start by default.
 * @returns The sum in a new buffer, and its state, which has one antenna.
 */
export function combineAntennas(
  received: readonly ComplexBuffer[],
  state: ChannelState,
  firstSample = state.startSample,
): { samples: ComplexBuffer; state: ChannelState } {
  const { taps, startSample, stepSamples } = state;
  const [antennas, paths, times] = taps.shape;
  const length = received[0]?.re.length;
  if (received.length !== antennas || received.some(({ re }) => re.length !== length)) {
    const lengths = received.map(({ re }) => re.length).join(', ');
    throw new RangeError(`this state needs ${antennas} buffers of one length, got [${lengths}]`);
  }
  const weights = combiningWeights(taps);
  const samples = createComplexBuffer(length);
  const joined = new Float32Array(paths * times * 2);
  for (const [antenna, own] of received.entries()) {
    const row = weights.data.subarray(antenna * times * 2, (antenna + 1) * times * 2);
    if (times === 1) addWeighted(own, { re: row[0], im: row[1] }, samples);
    else addWeightedInTime(own, row, firstSample - startSample, stepSamples, samples);
    for (let path = 0, next = 0; path < paths; path++) {
      for (let time = 0; time < times; time++) {
        const [a, b] = [taps.get(antenna, path, time, 0), taps.get(antenna, path, time, 1)];
        joined[next++] += a * row[2 * time] - b * row[2 * time + 1];
        joined[next++] += a * row[2 * time + 1] + b * row[2 * time];
      }
    }
  }
  return { samples, state: { ...state, taps: ndarray(joined, [1, paths, times, 2]) } };
}

/** With one weight throughout, finding each sample's own would take most of the time. */
function addWeighted({ re, im }: ComplexBuffer, weight: Complex, sum: ComplexBuffer): void {
  const { re: weightRe, im: weightIm } = weight;
  const { re: sumRe, im: sumIm } = sum;
  for (let n = 0; n < re.length; n++) {
    sumRe[n] += re[n] * weightRe - im[n] * weightIm;
    sumIm[n] += re[n] * weightIm + im[n] * weightRe;
  }
}

/** @param weights Times by 2, with a straight line between them. The first is `firstOffset` early. */
function addWeightedInTime(
  { re, im }: ComplexBuffer,
  weights: Float64Array,
  firstOffset: number,
  stepSamples: number,
  sum: ComplexBuffer,
): void {
  const lastTime = weights.length / 2 - 1;
  for (let n = 0; n < re.length; n++) {
    const offset = firstOffset + n;
    const time = Math.max(0, Math.min(lastTime, Math.floor(offset / stepSamples)));
    const blend = Math.max(0, offset - time * stepSamples) / stepSamples;
    const from = 2 * time;
    const to = 2 * Math.min(time + 1, lastTime);
    const weightRe = weights[from] + blend * (weights[to] - weights[from]);
    const weightIm = weights[from + 1] + blend * (weights[to + 1] - weights[from + 1]);
    sum.re[n] += re[n] * weightRe - im[n] * weightIm;
    sum.im[n] += re[n] * weightIm + im[n] * weightRe;
  }
}
