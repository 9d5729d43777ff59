// The plain twins keep an array for each field. Here, records lie in rows and point at each other.

/** The record that lies `index` places after `first`. */
export function nth<T>(first: T, index: i32): T {
  return changetype<T>(changetype<usize>(first) + index * sizeOf<T>());
}

/** A record's bytes, rounded up so that its doubles stay aligned. */
export function sizeOf<T>(): i32 {
  return (i32(offsetof<T>()) + 7) & ~7;
}
