const WARM_UP_SECONDS = 0.15;
const TIMED_SECONDS = 0.25;

/** The CPU time of this process, over all its threads. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The CPU seconds of one call, once it is compiled. `batch` calls should take a millisecond or more. */
export function secondsPerCall(call: () => void, batch: number): number {
  const runFor = (seconds: number): number => {
    const start = cpuSeconds();
    let calls = 0;
    for (; cpuSeconds() - start < seconds; calls += batch) for (let i = 0; i < batch; i++) call();
    return (cpuSeconds() - start) / calls;
  };
  runFor(WARM_UP_SECONDS);
  return runFor(TIMED_SECONDS);
}
