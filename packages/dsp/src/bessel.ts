/** From here up the asymptotic series of I₀ reaches full precision before it diverges. */
const LARGE = 20;

/** A term this small beside the sum no longer changes a double. */
const NEGLIGIBLE = 1e-15;

/** `logBessel` uses the power series below this, and the asymptotic form above, where they meet. */
const SERIES_BELOW = 1.5;

/** exp(-x) I₀(x), where I₀ is the modified Bessel function, for x ≥ 0. It never overflows. */
export function scaledBesselI0(x: number): number {
  const isLarge = x > LARGE;
  let sum = 0;
  for (let term = 1, n = 1; term > NEGLIGIBLE * sum; n++) {
    sum += term;
    term *= isLarge ? (2 * n - 1) ** 2 / (8 * n * x) : (x * x) / (4 * n * n);
  }
  return isLarge ? sum / Math.sqrt(2 * Math.PI * x) : sum * Math.exp(-x);
}

/** ln I0(x), the Bessel function of non-coherent detection, to within 0.06. */
export function logBessel(x: number): number {
  if (x < SERIES_BELOW) return Math.log1p((x * x) / 4 + x ** 4 / 64);
  // The -1.5 stands in for the asymptotic series' second term, which would be -π/2.
  return x - Math.log(2 * Math.PI * x - 1.5) / 2;
}
