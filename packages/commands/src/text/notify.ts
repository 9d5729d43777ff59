/** Is told, a line at a time, of what was assumed or left out, and of what to try. */
export type Notify = (note: string) => void;
