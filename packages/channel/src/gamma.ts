import type { Random } from '@selora/dsp';

/** A gamma variate of scale 1, by Marsaglia and Tsang's rejection method (ACM TOMS, 2000). */
export function drawGamma(shape: number, random: Random): number {
  if (shape < 1) return drawGamma(shape + 1, random) * random.uniform() ** (1 / shape);
  const mode = shape - 1 / 3;
  for (;;) {
    const normal = random.gaussian();
    const cube = (1 + normal / Math.sqrt(9 * mode)) ** 3;
    const logChance = (normal * normal) / 2 + mode * (1 - cube + Math.log(cube));
    if (cube > 0 && Math.log(random.uniform()) < logChance) return mode * cube;
  }
}
