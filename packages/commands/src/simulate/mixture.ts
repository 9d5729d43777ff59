import type { Provenance } from '@selora/sim';

const KINDS = { versions: 'package versions', backend: 'backends', pluginHash: 'plugins' } as const;

/** A warning, if some counts are known to have been made by more than one kind of code. */
export function findMixture(
  made: Provenance & { readonly alsoMadeBy?: readonly Provenance[] },
): string | undefined {
  const makers = [made, ...(made.alsoMadeBy ?? [])];
  const mixed = Object.entries(KINDS).filter(([key]) => {
    const known = makers.map((maker) => maker[key as keyof Provenance]).filter(Boolean);
    return new Set(known.map((value) => JSON.stringify(value))).size > 1;
  });
  if (mixed.length === 0) return undefined;
  const kinds = mixed.map(([, words]) => words).join(' and ');
  return `warning: other ${kinds} made some of the counts; an unbroken run may differ.`;
}
