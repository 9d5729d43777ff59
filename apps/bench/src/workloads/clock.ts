const WARM_UP_SECONDS = 0.3;
const TIMED_SECONDS = 0.5;

/** The CPU time of this process, over all its threads. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/**
 * The CPU seconds of one call of each function, once compiled. They take turns, `batch` calls at a
 * time, so that a machine whose speed changes from one second to the next affects all alike.
 */
export function secondsPerCall(calls: readonly (() => void)[], batch: number): number[] {
  const runFor = (seconds: number): number[] => {
    const totals = calls.map(() => 0);
    const end = cpuSeconds() + seconds;
    let rounds = 0;
    for (; cpuSeconds() < end; rounds++) {
      for (const [index, call] of calls.entries()) {
        const start = cpuSeconds();
        for (let i = 0; i < batch; i++) call();
        totals[index] += cpuSeconds() - start;
      }
    }
    return totals.map((total) => total / rounds / batch);
  };
  runFor(WARM_UP_SECONDS);
  return runFor(TIMED_SECONDS);
}
