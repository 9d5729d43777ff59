import type { Curve } from '@selora/plot';
import { type Rate, theoryBer, theoryOf, theorySer } from '@selora/sim';
import { extent, groups, range } from 'd3-array';
import type { Level } from '../quantities.js';
import { splitShared, textOf } from './legend.js';
import { wordsOfAll } from './names.js';
import { offsetDb, type RatePoint } from './study.js';

const STEPS = 80;
/** Shannon's limit starts at least this far under the lowest point. */
const MARGIN_DECADES = 0.1;

function spread(from: number, to: number): number[] {
  return range(STEPS + 1).map((step) => from + ((to - from) * step) / STEPS);
}

/** Plain LoRa's closed form for each SF and channel that has one, across the points that it concerns. */
export function plainLoraCurves(points: readonly RatePoint[], level: Level, rate: Rate): Curve[] {
  const covered = points.flatMap((point) => {
    const options = rate === 'fer' ? undefined : theoryOf(point.settings);
    return options === undefined ? [] : { ...point, options };
  });
  const cases = groups(covered, ({ options }) => JSON.stringify(options)).map(([, own]) => own);
  const { own: names } = splitShared(
    wordsOfAll(
      cases.map(([{ settings, options }]) =>
        Object.fromEntries(Object.entries(settings).filter(([key]) => key in options)),
      ),
    ),
  );
  return cases.map((own, index) => {
    const [{ options }] = own;
    const chips = 2 ** options.sf;
    const offset = offsetDb({ meanPower: 1, bitsPerChip: options.sf / chips }, level);
    // On the axis of total SNR, plain LoRa's curve lies left of the overlapped ones.
    const [from = 0, to = 0] = extent(
      own.flatMap(({ snrDb, throughput }) => {
        const x = snrDb + offsetDb(throughput, level);
        return level === 'total-snr' ? [x, snrDb] : [x];
      }),
    );
    const words = [
      'Plain LoRa theory',
      textOf(names[index]),
      options.coherent ? '' : 'non-coherent',
    ];
    return {
      label: words.filter(Boolean).join(', '),
      theory: true,
      points: spread(from, Math.max(to, from + 1)).map((x) => ({
        x,
        y: (rate === 'ber' ? theoryBer : theorySer)({ ...options, snrDb: x - offset }),
      })),
    };
  });
}

/** The least level at which any code can carry η bit/s/Hz in white noise: SNR = 2^η - 1. */
export function shannonCurve(level: 'total-snr' | 'ebn0', efficiencies: readonly number[]): Curve {
  const [least = 0, most = 0] = extent(efficiencies, (efficiency) => Math.log10(efficiency));
  return {
    label: 'Shannon limit (AWGN)',
    theory: true,
    points: spread(Math.floor(least - MARGIN_DECADES), Math.ceil(most)).map((power) => {
      const y = 10 ** power;
      return { x: 10 * Math.log10((2 ** y - 1) / (level === 'ebn0' ? y : 1)), y };
    }),
  };
}
