// Node reserves about 10 GB of addresses for each WebAssembly memory, however small. Under a limit
// on address space the first few arenas would get theirs and a later one would fail, so the limit is
// read beforehand. Every thread reads the same, and so the whole process has one backend.

/** With this flag Node reserves only what a memory holds. */
export const NODE_FLAG = '--disable-wasm-trap-handler';

/** Room for 400 memories, which is several receivers. */
const AMPLE_BYTES = 4e12;

/** The part of Node's `process` that is used here. A browser has none of it. */
interface NodeProcess {
  readonly env: Record<string, string | undefined>;
  getBuiltinModule(name: 'fs'): { readFileSync(path: string, encoding: 'utf8'): string };
  getBuiltinModule(name: 'worker_threads'): { isMainThread: boolean };
  emitWarning(message: string): void;
}

/** Whether the process may run out of addresses for WebAssembly memories. If so, it warns. */
export function checkAddressShortage(): boolean {
  const node = (globalThis as unknown as { process: NodeProcess }).process;
  try {
    const read = (name: string): string =>
      node.getBuiltinModule('fs').readFileSync(`/proc/self/${name}`, 'utf8');
    const limitBytes = Number(/^Max address space +(\d+)/m.exec(read('limits'))?.[1] ?? Infinity);
    if (limitBytes >= AMPLE_BYTES) return false;
    if (`${read('cmdline')} ${node.env.NODE_OPTIONS}`.includes(NODE_FLAG)) return false;
  } catch {
    // Only Node on Linux has these, and only there are such limits usual.
    return false;
  }
  if (node.getBuiltinModule('worker_threads').isMainThread) {
    node.emitWarning(
      `address space is limited (ulimit -v), so Selora uses its slower plain backend; start Node with ${NODE_FLAG} to keep WebAssembly`,
    );
  }
  return true;
}
