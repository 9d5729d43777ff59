import type { Provenance } from '@selora/sim';
import { printNote } from '../shared/terminal.js';

const KINDS = { versions: 'package versions', backend: 'backends', pluginHash: 'plugins' } as const;

let hasWarned = false;

/** Warns, once, if some counts are known to have been made by more than one kind of code. */
export function warnOfMixture(
  made: Provenance & { readonly alsoMadeBy?: readonly Provenance[] },
): void {
  const makers = [made, ...(made.alsoMadeBy ?? [])];
  const mixed = Object.entries(KINDS).filter(([key]) => {
    const known = makers.map((maker) => maker[key as keyof Provenance]).filter(Boolean);
    return new Set(known.map((value) => JSON.stringify(value))).size > 1;
  });
  if (hasWarned || mixed.length === 0) return;
  hasWarned = true;
  const kinds = mixed.map(([, words]) => words).join(' and ');
  printNote(`Warning: other ${kinds} made some of the counts; an unbroken run may differ.`);
}
