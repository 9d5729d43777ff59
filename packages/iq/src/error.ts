/** A recording that cannot be read or written. The message is one line, and names the cause. */
export class RecordingError extends Error {
  override readonly name = 'RecordingError';
}
