import entryPath from 'virtual:worker-url';
import { proxy, wrap } from 'comlink';
import type { Services } from './entry.js';

/** A worker from a blob is held to the page's content policy. One from a file would have none. */
const BOOTSTRAP_URL = URL.createObjectURL(
  new Blob([`import ${JSON.stringify(new URL(entryPath, location.href))};`], {
    type: 'text/javascript',
  }),
);

type ValuesOf<Method> = Method extends (...values: infer Values) => unknown ? Values : never;
type AnswerOf<Method> = Method extends (...values: never) => infer Answer ? Awaited<Answer> : never;

/** A service on a worker of its own, which starts at the first call. */
export class Background<Name extends keyof Services> {
  #running: ReturnType<typeof startWorker> | undefined;

  constructor(private readonly name: Name) {}

  /** A function among the values is called back on this thread. */
  call<Method extends keyof Services[Name]>(
    method: Method,
    ...values: ValuesOf<Services[Name][Method]>
  ): Promise<AnswerOf<Services[Name][Method]>> {
    this.#running ??= startWorker(this.name);
    const { remote, failures } = this.#running;
    const sent = values.map((value) => (typeof value === 'function' ? proxy(value) : value));
    return new Promise((resolve, reject) => {
      failures.add(reject);
      (remote(method, ...sent) as Promise<never>)
        .then(resolve, reject)
        .finally(() => failures.delete(reject));
    });
  }

  /** Ends the worker and frees its memory. Calls under way never settle; a later one starts another. */
  end(): void {
    this.#running?.worker.terminate();
    this.#running = undefined;
  }
}

function startWorker(name: string) {
  const worker = new Worker(BOOTSTRAP_URL, { type: 'module', name });
  const failures = new Set<(error: Error) => void>();
  worker.addEventListener('error', ({ message }) => {
    const cause = message ?? 'its script did not load; is the lab still being served?';
    for (const fail of failures) fail(new Error(`a worker died: ${cause}`));
  });
  return { worker, failures, remote: wrap<(...values: unknown[]) => unknown>(worker) };
}
