/** V8 leaves WebAssembly for `memory.copy`, so rows up to this long are moved here instead. */
const SHORT_BYTES: usize = 2048;

/** Copies `bytes`, and may go on to the next multiple of 64. The two places must not overlap. */
export function copyRow(to: usize, from: usize, bytes: usize): void {
  if (bytes > SHORT_BYTES) {
    memory.copy(to, from, bytes);
    return;
  }
  for (const end = to + bytes; to < end; to += 64, from += 64) {
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
    v128.store(to, v128.load(from, 32), 32);
    v128.store(to, v128.load(from, 48), 48);
  }
}
