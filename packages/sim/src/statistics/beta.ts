import { type Bracket, bisect } from './edge.js';

/** A continued fraction has settled when a step changes it by less than this. */
const SETTLED = 1e-13;
/** From a chance of 1e-26 to as near 1 as a double tells, and to nine digits. */
const LOG_ODDS_RANGE: Bracket = [-60, 35];
const LOG_ODDS_PRECISION = 1e-9;

/** ln Γ(x) for x > 0, by Stirling's series after raising x to 10 or more. */
export function logGamma(x: number): number {
  if (x < 10) return logGamma(x + 1) - Math.log(x);
  const r = 1 / (x * x);
  const correction = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r / 1680))) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + correction;
}

/** The regularised incomplete beta function I_x(a, b), by the continued fraction of DLMF 8.17.22. */
function betaCdf(x: number, a: number, b: number, logBeta: number): number {
  if (x > (a + 1) / (a + b + 2)) return 1 - betaCdf(1 - x, b, a, logBeta);
  let fraction = 1;
  let numerators = 1;
  let denominators = 0;
  for (let n = 1, change = 0; Math.abs(change - 1) > SETTLED || n % 2 === 0; n++) {
    const m = n >> 1;
    const top = n % 2 === 0 ? m * (b - m) : -(a + m) * (a + b + m);
    const term = (top * x) / ((a + n - 1) * (a + n));
    numerators = 1 + term / numerators;
    denominators = 1 / (1 + term * denominators);
    change = numerators * denominators;
    fraction *= change;
  }
  return Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta) / (a * fraction);
}

/** Past this size of both shapes the distribution is normal to a part in a thousand of its width. */
const NORMAL_SHAPE = 1e6;
/** The chance beyond each end of a 95% interval. */
export const TAIL = 0.025;
/** The standard normal's 97.5% point. */
export const NORMAL_QUANTILE = 1.959964;

/** The 2.5% or the 97.5% point of the beta distribution with shapes `a` and `b`. */
export function betaLimit(side: 'lower' | 'upper', a: number, b: number): number {
  if (Math.min(a, b) > NORMAL_SHAPE) {
    const deviation = Math.sqrt((a * b) / (a + b + 1)) / (a + b);
    return a / (a + b) + (side === 'lower' ? -1 : 1) * NORMAL_QUANTILE * deviation;
  }
  const probability = side === 'lower' ? TAIL : 1 - TAIL;
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  // Bisecting the log-odds keeps the relative error small at both ends.
  const fromLogOdds = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));
  const [low] = bisect(
    LOG_ODDS_RANGE,
    LOG_ODDS_PRECISION,
    (logOdds) => betaCdf(fromLogOdds(logOdds), a, b, logBeta) < probability,
  );
  return fromLogOdds(low);
}
