/** Up to this many values, insertion is several times quicker than a sort that calls back. */
const FEW = 16;

function sorted(values: ArrayLike<number>): ArrayLike<number> {
  if (values.length > FEW) return Float64Array.from(values).sort();
  const result: number[] = [];
  for (let i = 0; i < values.length; i++) {
    let place = i;
    for (; place > 0 && result[place - 1] > values[i]; place--) result[place] = result[place - 1];
    result[place] = values[i];
  }
  return result;
}

export function median(values: ArrayLike<number>): number {
  const ordered = sorted(values);
  return (ordered[(ordered.length - 1) >> 1] + ordered[ordered.length >> 1]) / 2;
}
