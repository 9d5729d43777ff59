/** Does what the samples so far allow, and tells whether it has finished. */
export type Wait = () => boolean;

/**
 * Work that pauses until more samples have come. It reads as one pass through a frame. What it yields
 * is tried after each block, and only then is it resumed, which would cost more than most blocks do.
 */
export type Task<Result> = Generator<Wait, Result, void>;

/** Tries something now, and then after each block, until it has finished. */
export function* until(wait: Wait): Task<void> {
  if (!wait()) yield wait;
}

/** Makes a whole task one thing to try. */
export function waitOf(task: Task<void>): Wait {
  let wait: Wait | undefined;
  return () => {
    if (wait?.() === false) return false;
    wait = task.next().value ?? undefined;
    return wait === undefined;
  };
}
