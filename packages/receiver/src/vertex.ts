/** Where the parabola through three evenly spaced values peaks, in steps from the middle one; 0 if not between them. */
export function vertexOf(before: number, middle: number, after: number): number {
  const vertex = (after - before) / (2 * (2 * middle - before - after));
  return Math.abs(vertex) < 1 ? vertex : 0;
}
