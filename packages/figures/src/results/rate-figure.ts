import type { CurvePoint, CurvesFigure } from '@selora/plot';
import type { Rate } from '@selora/sim';
import { AXIS_TITLES, isLevel } from '../quantities.js';
import { againstSetting, type Drawing, keep, nameAll } from './drawing.js';
import { typeset, type Words } from './names.js';
import { gather } from './series.js';
import { offsetDb, type RatePoint } from './study.js';
import { plainLoraCurves } from './theory.js';

/** Error rates against a level, or against a setting with a curve for each level. */
export function rateFigure(
  points: readonly RatePoint[],
  x: string,
  rate: Rate,
  { theory, notify }: Drawing,
): CurvesFigure {
  const isDrawn = ({ rates }: RatePoint): boolean =>
    Boolean(rates[rate]?.value || rates[rate]?.high);
  const drawn = keep(points, isDrawn, `no ${rate.toUpperCase()}, or 0 with no upper bound`, notify);
  const heightOf = ({ rates }: RatePoint): Omit<CurvePoint, 'x'> => {
    const { value = 0, low, high } = rates[rate] ?? {};
    return value > 0 ? { y: value, low, high } : { y: high as number, upperBound: true };
  };
  const yAxis = { yTitle: AXIS_TITLES[rate], yScale: 'log' } as const;
  if (!isLevel(x)) {
    const levelOf = ({ snrDb, ebn0Db }: RatePoint): Words => ({
      level: ebn0Db === undefined ? `SNR ${typeset(snrDb)} dB` : `Eb/N0 ${typeset(ebn0Db)} dB`,
    });
    return { ...yAxis, ...againstSetting(drawn, x, heightOf, levelOf, notify) };
  }
  const { title, curves } = nameAll(gather(drawn), (point) => ({
    x: point.snrDb + offsetDb(point.throughput, x),
    ...heightOf(point),
  }));
  const theories = theory ? plainLoraCurves(drawn, x, rate) : [];
  return { ...yAxis, title, xTitle: AXIS_TITLES[x], curves: [...theories, ...curves] };
}
