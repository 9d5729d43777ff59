import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Button } from './button.js';

/** A download has long since begun by then. */
const KEEP_URL_MS = 60_000;

export function saveFile(name: string, parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}

interface OpenButtonProps {
  readonly onFiles: (files: File[]) => void;
  readonly isPrimary?: boolean;
  readonly children: ComponentChildren;
}

export function OpenButton({ onFiles, isPrimary, children }: OpenButtonProps) {
  const input = useRef<HTMLInputElement>(null);
  const take = (element: HTMLInputElement): void => {
    const files = [...(element.files ?? [])];
    // Or choosing the same file again would be no change.
    element.value = '';
    if (files.length > 0) onFiles(files);
  };
  return (
    <>
      <Button icon="open" isPrimary={isPrimary} onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={(event) => take(event.currentTarget)}
      />
    </>
  );
}

/** Takes files that are dropped anywhere on the page, and says so while they are over it. */
export function DropTarget({ text, onFiles }: { text: string; onFiles: (files: File[]) => void }) {
  // Each element that a drag crosses sends an enter and a leave.
  const depth = useSignal(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (
      type: 'dragenter' | 'dragleave' | 'dragover' | 'drop',
      act: (files: File[]) => unknown,
    ): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          act([...event.dataTransfer.files]);
        },
        { signal: listening.signal },
      );
    on('dragenter', () => depth.value++);
    on('dragleave', () => depth.value--);
    on('dragover', () => {});
    on('drop', (files) => {
      depth.value = 0;
      if (files.length > 0) onFiles(files);
    });
    return () => listening.abort();
  }, [onFiles]);
  return depth.value > 0 ? <div class="drop-veil">{text}</div> : null;
}
