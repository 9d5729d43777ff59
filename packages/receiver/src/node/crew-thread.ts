import { Worker } from 'node:worker_threads';
import type { Duty, DutyReport, Step } from '../band/duty.js';
import type { Wake } from '../scan/wake.js';
import type { Answer, CrewSetup, Request } from './messages.js';

/** An eighth of V8's default, which would otherwise be most of a thread's memory. */
const YOUNG_HEAP_MIB = 6;

/** Far more than is used. Under a limit of 2 GiB, V8 lets less garbage gather before it collects. */
const OLD_HEAP_MIB = 1024;

interface Pending {
  resolve(value: Answer['value']): void;
  reject(error: Error): void;
}

/**
 * A `Crew` on a thread of its own. It keeps the process alive only while it owes an answer. A pool
 * would not do, since each channel's state lives in one thread.
 */
export class CrewThread {
  readonly #worker: Worker;
  readonly #pending: Record<Request['kind'], Pending[]> = { look: [], listen: [] };
  #death: Error | undefined;

  constructor(setup: CrewSetup) {
    // A worker inherits Node's flags by default, and refuses to start under `--input-type`.
    const isEvaluated = process.execArgv.some((flag) => flag.startsWith('--input-type'));
    const worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: setup,
      resourceLimits: {
        maxYoungGenerationSizeMb: YOUNG_HEAP_MIB,
        maxOldGenerationSizeMb: OLD_HEAP_MIB,
      },
      execArgv: isEvaluated ? [] : undefined,
    });
    worker.on('message', ({ kind, value }: Answer) => {
      this.#pending[kind].shift()?.resolve(value);
      if (Object.values(this.#pending).every(({ length }) => length === 0)) worker.unref();
    });
    worker.on('error', (cause) => this.#die(`a receiver's thread died: ${cause?.message}`, cause));
    worker.on('exit', (code) => this.#die(`a receiver's thread exited with code ${code}`));
    worker.unref();
    this.#worker = worker;
  }

  look(step: Step): Promise<Wake[]> {
    return this.#ask({ kind: 'look', step }) as Promise<Wake[]>;
  }

  listen(step: Step, duties: readonly Duty[]): Promise<DutyReport[]> {
    return this.#ask({ kind: 'listen', step, duties }) as Promise<DutyReport[]>;
  }

  async stop(): Promise<void> {
    this.#die('the receiver has been closed');
    await this.#worker.terminate();
  }

  #ask(request: Request): Promise<Answer['value']> {
    return new Promise((resolve, reject) => {
      if (this.#death) throw this.#death;
      this.#pending[request.kind].push({ resolve, reject });
      this.#worker.ref();
      this.#worker.postMessage(request);
    });
  }

  #die(why: string, cause?: unknown): void {
    this.#death ??= new Error(why, { cause });
    for (const queue of Object.values(this.#pending)) {
      for (const { reject } of queue.splice(0)) reject(this.#death);
    }
  }
}
