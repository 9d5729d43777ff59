/** A recording that cannot be read or written. The message is one line, and names the cause. */
export class RecordingError extends Error {
  override readonly name = 'RecordingError';
}

const OPTION_WORDS = { format: 'the format', sampleRateHz: 'the sample rate' };

/** A recording that could be read if the caller gave some options. */
export class MissingOptionError extends RecordingError {
  /**
   * @param problem The message without its cure, for a caller that has its own names for options.
   * @param options The keys of `OpenOptions` that are wanted.
   */
  constructor(
    readonly problem: string,
    readonly options: readonly (keyof typeof OPTION_WORDS)[],
  ) {
    super(`${problem}: give ${options.map((option) => OPTION_WORDS[option]).join(' and ')}`);
  }
}
