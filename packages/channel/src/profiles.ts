import type { DopplerSpectrum, FadeShape } from './fade.js';

/** One path of a tapped delay line. */
export interface Tap {
  readonly delayNs: number;
  /** Against the other taps: together they are scaled to a power of 1. */
  readonly powerDb: number;
  /** With a phase the tap is fixed. With none it fades. */
  readonly phaseDeg?: number;
}

/** A tap, with what a standard says of how it fades. */
export type ProfileTap = Tap & Partial<Omit<FadeShape, 'power'>>;

/** Two Gaussian lobes, each as its centre and deviation in maximum Doppler shifts. */
function lobes(firstShare: number, first: number[], second: number[]): DopplerSpectrum {
  return (quantile, random) => {
    const [centre, deviation] = quantile < firstShare ? first : second;
    return centre + deviation * random.gaussian();
  };
}

const GAUSS_1 = { spectrum: lobes(5 / 6, [-0.8, 0.05], [0.4, 0.1]) };
const GAUSS_2 = { spectrum: lobes(0.955, [0.7, 0.1], [-0.4, 0.15]) };
const URBAN = [{}, {}, GAUSS_1, GAUSS_1, GAUSS_2, GAUSS_2];

function taps(delays: string, powersDb: string, shapes: Partial<ProfileTap>[] = []): ProfileTap[] {
  const powers = powersDb.split(' ').map(Number);
  return delays
    .split(' ')
    .map((delay, i) => ({ delayNs: Number(delay), powerDb: powers[i], ...shapes[i] }));
}

/**
 * EPA, EVA and ETU are from 3GPP TS 36.104, annex B.2. The COST 207 profiles are its six-tap ones,
 * with the figures that IT++ uses. TDL-A and TDL-C are from 3GPP TR 38.901, for a spread of 1 ns.
 */
export const PROFILES = {
  epa: taps('0 30 70 90 110 190 410', '0 -1 -2 -3 -8 -17.2 -20.8'),
  eva: taps('0 30 150 310 370 710 1090 1730 2510', '0 -1.5 -1.4 -3.6 -0.6 -9.1 -7 -12 -16.9'),
  etu: taps('0 50 120 200 230 500 1600 2300 5000', '-1 -1 -1 0 0 0 -3 -5 -7'),
  'cost207-ra': taps('0 200 400 600', '0 -2 -10 -20', [
    { ricianK: (0.91 / 0.41) ** 2, directShift: 0.7 },
  ]),
  'cost207-tu': taps('0 200 600 1600 2400 5000', '-3 0 -2 -6 -8 -10', URBAN),
  'cost207-bu': taps('0 400 1000 1600 5000 6600', '-3 0 -3 -5 -2 -4', URBAN),
  'cost207-ht': taps('0 200 400 600 15000 17200', '0 -2 -4 -7 -6 -12', [
    ...[{}, {}, {}, {}],
    ...[GAUSS_2, GAUSS_2],
  ]),
  'tdl-a': taps(
    '0 .3819 .4025 .5868 .4610 .5375 .6708 .5750 .7618 1.5375 1.8978 2.2242 2.1718 2.4942 2.5119 3.0582 4.0810 4.4579 4.5695 4.7966 5.0066 5.3043 9.6586',
    '-13.4 0 -2.2 -4 -6 -8.2 -9.9 -10.5 -7.5 -15.9 -6.6 -16.7 -12.4 -15.2 -10.8 -11.3 -12.7 -16.2 -18.3 -18.9 -16.6 -19.9 -29.7',
  ),
  'tdl-c': taps(
    '0 .2099 .2219 .2329 .2176 .6366 .6448 .6560 .6584 .7935 .8213 .9336 1.2285 1.3083 2.1704 2.7105 4.2589 4.6003 5.4902 5.6077 6.3065 6.6374 7.0427 8.6523',
    '-4.4 -1.2 -3.5 -5.2 -2.5 0 -2.2 -3.9 -7.4 -7.1 -10.7 -11.1 -5.1 -6.8 -8.7 -13.2 -13.9 -13.9 -15.8 -17.1 -16 -15.7 -21.6 -22.8',
  ),
};

export type ProfileName = keyof typeof PROFILES;
export const PROFILE_NAMES = Object.keys(PROFILES) as readonly ProfileName[];

/** The spread that a TDL profile is given if none is asked for: a middling one for a town. */
export const DEFAULT_TDL_SPREAD_NS = 300;

/** Each tap's share of the power. */
export function tapPowers(list: readonly Tap[]): number[] {
  const powers = list.map(({ powerDb }) => 10 ** (powerDb / 10));
  const total = powers.reduce((sum, power) => sum + power);
  return powers.map((power) => power / total);
}

/** The root-mean-square spread of the delays, weighted by power. */
export function delaySpreadNs(list: readonly Tap[]): number {
  const powers = tapPowers(list);
  const mean = list.reduce((sum, tap, i) => sum + powers[i] * tap.delayNs, 0);
  return Math.sqrt(list.reduce((sum, tap, i) => sum + powers[i] * (tap.delayNs - mean) ** 2, 0));
}
