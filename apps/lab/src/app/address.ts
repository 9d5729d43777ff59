// The view and its settings, kept after the `#` of the address, which no browser sends to a host.
import { effect, signal } from '@preact/signals';
import type { TypedFlags } from '@selora/commands';
import { findName, unknownName } from '@selora/dsp/spelling';

export const VIEW_NAMES = ['explore', 'decode', 'simulate'] as const;
export type ViewName = (typeof VIEW_NAMES)[number];

/** Browsers refuse to rewrite the address more than a few times a second, as a slider would. */
const REWRITE_MS = 350;

export const view = signal<ViewName>('explore');

/** Why the address names no view, if it does not. */
export const addressFault = signal<string>();

/** Each view's settings, as they were typed. */
export const settings = {
  explore: signal<TypedFlags>({}),
  decode: signal<TypedFlags>({}),
  simulate: signal<TypedFlags>({}),
};

/** Changes some settings of a view. `undefined` takes one away. */
export function change(name: ViewName, changes: Record<string, string | undefined>): void {
  const entries = Object.entries({ ...settings[name].peek(), ...changes });
  settings[name].value = Object.fromEntries(
    entries.filter(([, text]) => text !== undefined),
  ) as TypedFlags;
}

export function addressOf(name: ViewName): string {
  const query = String(new URLSearchParams(settings[name].value))
    .replaceAll('%2C', ',')
    .replaceAll('%3A', ':');
  return `#${name}${query && `?${query}`}`;
}

function readAddress(): void {
  const [, path, query] = /^#?\/?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  const name = path === '' ? 'explore' : findName(path, VIEW_NAMES);
  addressFault.value = name ? undefined : unknownName('view', path, VIEW_NAMES).message;
  if (name === undefined) return;
  const typed = Object.fromEntries(new URLSearchParams(query));
  if (JSON.stringify(typed) !== JSON.stringify(settings[name].peek())) settings[name].value = typed;
  view.value = name;
}

readAddress();
addEventListener('hashchange', readAddress);

let rewriteTimer: ReturnType<typeof setTimeout> | undefined;
effect(() => {
  const [address, before] = [addressOf(view.value), location.hash];
  clearTimeout(rewriteTimer);
  rewriteTimer = setTimeout(() => {
    const isStale = location.hash !== before || addressFault.peek() !== undefined;
    if (!isStale) history.replaceState(null, '', address);
  }, REWRITE_MS);
});
