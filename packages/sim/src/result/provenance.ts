import * as z from 'zod';

/** What made some counts. */
export interface Provenance {
  /** The version of each package. */
  readonly versions: Readonly<Record<string, string>>;
  /** `simd` or `plain`. A near tie can fall differently on each. */
  readonly backend?: string;
  /** The SHA-256 of the plugin's file, in hexadecimal. What that file imports is not in it. */
  readonly pluginHash?: string;
}

/** What made the first counts of a result, and whatever else has added to them. */
export interface Provenances extends Provenance {
  readonly alsoMadeBy?: readonly Provenance[];
}

const fields = {
  versions: z.record(z.string(), z.string()),
  backend: z.string().optional(),
  pluginHash: z.string().optional(),
};

export const provenanceFields = { ...fields, alsoMadeBy: z.array(z.object(fields)).optional() };

export function makersOf({ alsoMadeBy = [], ...first }: Provenances): Provenance[] {
  return [first, ...alsoMadeBy].map(({ versions, backend, pluginHash }) => ({
    versions,
    ...(backend !== undefined && { backend }),
    ...(pluginHash !== undefined && { pluginHash }),
  }));
}

/** Each maker of these once, in the order met. */
export function joinProvenances(...parts: readonly Provenances[]): Provenances {
  const keyOf = ({ versions, backend, pluginHash }: Provenance): string =>
    JSON.stringify([Object.entries(versions).sort(), backend, pluginHash]);
  const distinct = new Map(parts.flatMap(makersOf).map((maker) => [keyOf(maker), maker]));
  const [first, ...others] = distinct.values();
  return { ...first, ...(others.length > 0 && { alsoMadeBy: others }) };
}
