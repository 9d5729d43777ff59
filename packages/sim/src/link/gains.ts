import type { ChannelState } from '@selora/channel';
import type { Complex } from '@selora/dsp';
import type { Reception } from './scheme.js';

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

/** The same reception, for a part of the frame that was sent `level` times as strong. */
export function amplified(reception: Reception, level: number): Reception {
  const gain = multiply(reception.gain, { re: level, im: 0 });
  const faded = reception.faded && {
    ...reception.faded,
    antennas: reception.faded.antennas.map(({ samples, paths }) => ({
      samples,
      paths: paths.map(({ delayChips, gains: { re, im } }) => ({
        delayChips,
        gains: { re: re.map((part) => part * level), im: im.map((part) => part * level) },
      })),
    })),
  };
  // Spreading would run the equaliser behind `samples`, which a reader of `faded` never needs.
  return Object.create(reception, { gain: { value: gain }, faded: { value: faded } });
}
