/**
 * Makes a function that starts `work`, or if that is under way has it run once more afterwards. So
 * however often things change, the work is done for the last change, and never piles up.
 */
export function coalesce(work: () => Promise<unknown>): () => void {
  let isRunning = false;
  let isWanted = false;
  const loop = async (): Promise<void> => {
    isRunning = true;
    try {
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      isRunning = false;
    }
  };
  return () => {
    isWanted = true;
    if (!isRunning) void loop();
  };
}
