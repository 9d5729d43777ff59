import { useSignal } from '@preact/signals';
import { useRef } from 'preact/hooks';
import { Button } from './button.js';
import { Words } from './words.js';

/** A line for a shell, with a button that copies it. */
export function Command({ title, line }: { title: string; line: string }) {
  const code = useRef<HTMLElement>(null);
  const copied = useSignal<string>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(line);
      copied.value = line;
    } catch {
      // A page on plain HTTP has no clipboard, so the line is left selected.
      if (code.current) getSelection()?.selectAllChildren(code.current);
    }
  };
  return (
    <figure class="command">
      <figcaption>{title}</figcaption>
      <code ref={code}>
        <Words text={line} />
      </code>
      <Button icon="copy" onClick={copy}>
        {copied.value === line ? 'Copied' : 'Copy'}
      </Button>
    </figure>
  );
}
