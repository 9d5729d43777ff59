// Stands in for the ndarray package, which compiles its classes with `new Function`, as the page's
// content policy forbids. It has the members that the packages use, for rows stored one after another.

export default function ndarray<Data extends { [index: number]: number }>(
  data: Data,
  shape: number[],
) {
  const indexOf = (place: number[]): number =>
    shape.reduce((index, length, axis) => index * length + place[axis], 0);
  return {
    data,
    shape,
    get: (...place: number[]): number => data[indexOf(place)],
    set(...placeAndValue: number[]): void {
      data[indexOf(placeAndValue)] = placeAndValue[shape.length];
    },
  };
}
