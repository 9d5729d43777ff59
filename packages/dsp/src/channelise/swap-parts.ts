/**
 * The same samples with their parts swapped, which conjugates them but for a constant phase. That
 * turns down-chirps up, and makes a forward transform the inverse.
 */
export function swapParts<Part>({ re, im }: { re: Part; im: Part }): { re: Part; im: Part } {
  return { re: im, im: re };
}
