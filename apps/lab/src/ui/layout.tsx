import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

/** As in layout.css: from here on, the settings stand beside the results. */
const WIDE = matchMedia('(min-width: 900px)');

interface WorkbenchProps {
  readonly settings: ComponentChildren;
  /** When this changes, the first field that is marked as invalid gets the focus. */
  readonly fault?: string;
  readonly children: ComponentChildren;
}

/** Settings beside the results, or on a narrow screen folded away above them. */
export function Workbench({ settings, fault, children }: WorkbenchProps) {
  const panel = useRef<HTMLDetailsElement>(null);
  const results = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const fit = (): void => {
      if (panel.current && WIDE.matches) panel.current.open = true;
    };
    fit();
    WIDE.addEventListener('change', fit);
    return () => WIDE.removeEventListener('change', fit);
  }, []);
  useEffect(() => {
    const field = panel.current?.querySelector<HTMLElement>('[aria-invalid=true]');
    if (!fault || !field) return;
    for (const group of [panel.current, field.closest('details')]) if (group) group.open = true;
    field.focus();
  }, [fault]);
  return (
    <div class="workbench">
      <button type="button" class="button skip" onClick={() => results.current?.focus()}>
        Skip the settings
      </button>
      <details class="settings" ref={panel}>
        <summary>Settings</summary>
        <div>{settings}</div>
      </details>
      <div class="results" ref={results} tabIndex={-1}>
        {children}
      </div>
    </div>
  );
}

/** Settings that fold away. They start unfolded if `isInUse`, and unfold when it becomes so. */
export function Group({
  title,
  isInUse,
  children,
}: {
  title: string;
  isInUse: boolean;
  children: ComponentChildren;
}) {
  const isOpen = useSignal(isInUse);
  useEffect(() => {
    if (isInUse) isOpen.value = true;
  }, [isInUse]);
  return (
    <details
      class="group"
      open={isOpen.value}
      onToggle={(event) => {
        isOpen.value = event.currentTarget.open;
      }}
    >
      <summary>{title}</summary>
      <div>{children}</div>
    </details>
  );
}

interface CardProps {
  readonly title: ComponentChildren;
  readonly detail?: ComponentChildren;
  readonly tools?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export function Card({ title, detail, tools, children }: CardProps) {
  return (
    <section class="card">
      <header>
        <h2>{title}</h2>
        <p class="detail">{detail}</p>
        {tools && <div class="tools">{tools}</div>}
      </header>
      {children}
    </section>
  );
}
