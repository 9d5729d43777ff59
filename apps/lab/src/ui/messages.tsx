import { safeText } from '@selora/commands';
import type { ComponentChildren } from 'preact';
import { Words } from './words.js';

/** An error, in the command line's words, with any buttons that cure it. */
export function Fault({ message, children }: { message?: string; children?: ComponentChildren }) {
  if (message === undefined) return null;
  return (
    <div class="fault">
      <p role="alert">
        <Words text={safeText(message)} />
      </p>
      {children}
    </div>
  );
}

/** What the command line would print on standard error. */
export function Notes({ notes }: { notes: readonly string[] }) {
  if (notes.length === 0) return null;
  return (
    <ul class="notes" aria-label="Notes">
      {notes.map((note) => (
        <li key={note}>
          <Words text={safeText(note)} />
        </li>
      ))}
    </ul>
  );
}

/** Only the words are announced, since the figures change several times a second. */
export function Progress({
  text,
  share,
  figures,
}: {
  text: string;
  share?: number;
  figures?: string;
}) {
  const percent = Math.floor(100 * Math.min(1, share ?? 0));
  return (
    <div class="progress">
      <span role="status">{text}</span>
      <progress aria-label="Progress" max="100" value={percent} />
      <span class="readout">
        {[figures, share !== undefined && `${percent}%`].filter(Boolean).join(' · ')}
      </span>
    </div>
  );
}
