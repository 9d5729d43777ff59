import type { ChannelState } from '@selora/channel';
import type { Complex } from '@selora/dsp';

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** Replaces each tap h of one antenna by h · gain + the offset of its path, in place. */
export function scaleAntenna(
  { taps }: ChannelState,
  antenna: number,
  gain: Complex,
  offsets: readonly Complex[] = [],
): void {
  const [, paths, times] = taps.shape;
  for (let path = 0; path < paths; path++) {
    const { re: offsetRe, im: offsetIm } = offsets[path] ?? { re: 0, im: 0 };
    for (let time = 0; time < times; time++) {
      const re = taps.get(antenna, path, time, 0);
      const im = taps.get(antenna, path, time, 1);
      taps.set(antenna, path, time, 0, re * gain.re - im * gain.im + offsetRe);
      taps.set(antenna, path, time, 1, re * gain.im + im * gain.re + offsetIm);
    }
  }
}

/** The sum of the paths' powers, averaged over antennas and time. */
export function meanGainPower({ taps }: ChannelState): number {
  const [antennas, , times] = taps.shape;
  return taps.data.reduce((sum, part) => sum + part * part, 0) / (antennas * times);
}
