/** The most steps that exact joint ML may take on one burst: about a second. */
const MAX_STEPS = 2 ** 28;

/** A joint ML job that would not finish in reasonable time. */
export class JobTooLargeError extends RangeError {
  override readonly name = 'JobTooLargeError';
}

/** Refuses a job of 2^`log2Steps` steps a burst if that is too many. The count may not fit a float. */
export function requireSmallJob(job: string, log2Steps: number): void {
  if (log2Steps <= Math.log2(MAX_STEPS)) return;
  throw new JobTooLargeError(
    `${job} takes ${scientific(log2Steps)} steps a burst, and the limit is ${scientific(Math.log2(MAX_STEPS))}; ` +
      'use the search detector, or a smaller SF, K or length',
  );
}

function scientific(log2: number): string {
  const log10 = log2 * Math.log10(2);
  return `${(10 ** (log10 % 1)).toFixed(1)}e${Math.floor(log10)}`;
}
