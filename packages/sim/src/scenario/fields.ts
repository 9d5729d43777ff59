// The zod types of a scenario's values. Each error completes the sentence "KEY must be ...".
import type { Setting as StageSetting, Tap } from '@selora/channel';
import * as z from 'zod';

/** The most points that one sweep may hold. */
export const MAX_POINTS = 10_000;
const MAX_NAME_LENGTH = 100;

/** In the list of a setting that may be left out, this stands for a curve without it. */
export const NONE = 'none';

/** Taps of your own, with the name that tables and legends give them. */
export interface NamedTaps {
  readonly name: string;
  readonly taps: readonly Tap[];
}

export function integer(
  min: number,
  max: number,
  error = `an integer from ${min} to ${max}`,
): z.ZodInt {
  return z.int({ error }).min(min, { error }).max(max, { error });
}

export function number(min: number, max: number): z.ZodNumber {
  const error = `a number from ${min} to ${max}`;
  return z.number({ error }).min(min, { error }).max(max, { error });
}

export function choice<const Names extends readonly string[]>(
  names: Names,
): z.ZodEnum<z.core.util.ToEnum<Names[number]>> {
  return z.enum(names, { error: `one of ${names.join(', ')}` });
}

/** A built-in name or a plugin's, which can be checked only when the sweep starts. */
export function name(examples: readonly string[]): z.ZodString {
  const error = `a name, such as ${examples.join(', ')}`;
  return z.string({ error }).min(1, { error }).max(MAX_NAME_LENGTH, { error }).meta({ examples });
}

export function list<Item extends z.ZodType>(item: Item): z.ZodArray<Item> {
  const error = `a list of 1 to ${MAX_POINTS} values`;
  return z.array(item, { error }).min(1, { error }).max(MAX_POINTS, { error });
}

const namedTaps = z.strictObject({
  name: name(['street']),
  taps: z.array(
    z.strictObject({ delayNs: z.number(), powerDb: z.number(), phaseDeg: z.number().optional() }),
  ),
});

/** The list of a setting that is described as data. */
export function listFor(setting: StageSetting): z.ZodOptional<z.ZodArray<z.ZodType>> {
  const values: z.ZodType[] = [];
  let legal: string;
  if (setting.kind === 'number') {
    const { min, max } = setting;
    values.push(setting.integer ? integer(min, max) : number(min, max));
    legal = `${setting.integer ? 'an integer' : 'a number'} from ${min} to ${max}`;
  } else {
    values.push(choice(setting.choices));
    legal = `one of ${setting.choices.join(', ')}`;
  }
  if (setting.kind === 'taps') {
    values.push(namedTaps);
    legal += ', or taps as [{ delayNs, powerDb, phaseDeg? }, ...]';
  }
  const { description, unit } = setting;
  return list(z.union([...values, z.literal(NONE)], { error: legal }))
    .optional()
    .describe(`${description[0].toUpperCase()}${description.slice(1)}${unit ? ` (${unit})` : ''}.`);
}

/** The values of a plugin's parameters, by their names. */
export const parameterLists = z.record(
  z.string().regex(/^[A-Za-z]\w{0,39}$/),
  list(z.union([z.number(), name(['text'])], { error: 'numbers or names' })),
  { error: 'lists by names of up to 40 letters and digits, such as {"depth": [1, 2]}' },
);
