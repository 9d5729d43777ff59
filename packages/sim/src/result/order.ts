import { type Curve, curveKey } from '../scenario/curves.js';
import type { Scenario } from '../scenario/schema.js';
import type { Point } from './schema.js';

/** Points curve by curve, in the order of `curves`; along a curve, as the scenario lists its SNRs. */
export function inOrder(
  scenario: Scenario,
  curves: readonly Curve[],
  points: readonly Point[],
): Point[] {
  const curveRanks = new Map(curves.map((curve, rank) => [curveKey(scenario, curve), rank]));
  const snrRanks = new Map(scenario.snrDb?.map((snrDb, rank) => [snrDb, rank]));
  return points
    .map((point) => ({
      point,
      curveRank: curveRanks.get(curveKey(scenario, point)) ?? curves.length,
      snrRank: snrRanks.get(point.snrDb) ?? snrRanks.size,
    }))
    .sort(
      (a, b) => a.curveRank - b.curveRank || a.snrRank - b.snrRank || a.point.snrDb - b.point.snrDb,
    )
    .map(({ point }) => point);
}
