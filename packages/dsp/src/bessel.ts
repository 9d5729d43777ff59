/** I0(x), the modified Bessel function, from its series. */
export function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** ln I0(x), the Bessel function of non-coherent detection, to within 0.06. */
export function logBessel(x: number): number {
  return x < 1.5 ? Math.log1p((x * x) / 4 + x ** 4 / 64) : x - Math.log(2 * Math.PI * x - 1.5) / 2;
}
