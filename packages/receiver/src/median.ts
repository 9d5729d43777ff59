/** Up to this many values, insertion is several times quicker than a sort. */
const FEW = 16;

const few = new Float64Array(FEW);

/** The values in order, at the start of an array that the next call may overwrite. */
export function sorted(values: ArrayLike<number>): Float64Array {
  if (values.length > FEW) return Float64Array.from(values).sort();
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    let place = i;
    for (; place > 0 && few[place - 1] > value; place--) few[place] = few[place - 1];
    few[place] = value;
  }
  return few;
}

/** NaN if there are no values. */
export function median(values: ArrayLike<number>): number {
  const ordered = sorted(values);
  return (ordered[(values.length - 1) >> 1] + ordered[values.length >> 1]) / 2;
}
