/** A quantity with the prefix that suits it: `125 kHz`, `2.4 MS/s`. */
export function withUnit(value: number, unit: string): string {
  const power = [1e3, 1e6, 1e9].filter((step) => Math.abs(value) >= step).length;
  return `${Number((value / 1000 ** power).toPrecision(9))} ${['', 'k', 'M', 'G'][power]}${unit}`;
}

/** `1 frame`, `2 frames`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
