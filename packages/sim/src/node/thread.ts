import { Worker } from 'node:worker_threads';

/**
 * A worker thread that answers one task at a time. This is not tinypool because that leaves a task
 * pending for ever when its worker exits.
 */
export class Thread<Task, Answer> {
  readonly #url: URL;
  readonly #workerData: unknown;
  #worker: Worker | undefined;
  #death: Error | undefined;
  #pending: { resolve(answer: Answer): void; reject(error: Error): void } | undefined;

  /** The worker is started by its first task. */
  constructor(url: URL, workerData?: unknown) {
    this.#url = url;
    this.#workerData = workerData;
  }

  readonly run = (task: Task): Promise<Answer> =>
    new Promise((resolve, reject) => {
      if (this.#death !== undefined) throw this.#death;
      this.#pending = { resolve, reject };
      this.#worker ??= this.#start();
      this.#worker.postMessage(task);
    });

  async stop(): Promise<void> {
    this.#pending = undefined;
    await this.#worker?.terminate();
  }

  #start(): Worker {
    // A worker inherits Node's flags by default, and refuses to start under `--input-type`.
    const isEvaluated = process.execArgv.some((flag) => flag.startsWith('--input-type'));
    const worker = new Worker(this.#url, {
      workerData: this.#workerData,
      execArgv: isEvaluated ? [] : undefined,
    });
    const die = (why: string, cause?: unknown): void => {
      this.#death ??= new Error(`a worker thread died: ${why}`, { cause });
      this.#pending?.reject(this.#death);
    };
    worker.on('message', (answer: Answer) => this.#pending?.resolve(answer));
    worker.on('error', (error) => die(error?.message ?? String(error), error));
    worker.on('exit', (code) => die(`it exited with code ${code}`));
    return worker;
  }
}
