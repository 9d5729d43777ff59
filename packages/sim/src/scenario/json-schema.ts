import * as z from 'zod';
import { SINGLE_VALUES, scenarioSchema } from './schema.js';

type JsonSchema = z.core.JSONSchema.JSONSchema;

const LIST_AS_TEXT = {
  type: 'string',
  description: 'Values and FROM:STEP:TO ranges, with commas.',
};

/** A list as it may be written: one value, the list, or text if it is of numbers. */
function spellingsOf(values: JsonSchema): object[] {
  const item = values.items as JsonSchema;
  const kinds = item.anyOf ?? [item];
  const isNumeric = kinds.some(({ type }) => type === 'number' || type === 'integer');
  const taps = kinds.flatMap((kind) => (kind.properties?.taps as object | undefined) ?? []);
  return [item, values, ...taps, ...(isNumeric ? [LIST_AS_TEXT] : [])];
}

function loosen(key: string, property: JsonSchema): object {
  const { description, default: fallback, ...values } = property;
  if (key === 'parameters') {
    const anyOf = spellingsOf(values.additionalProperties as JsonSchema).slice(0, 2);
    return { ...property, additionalProperties: { anyOf } };
  }
  const asList: JsonSchema =
    key in SINGLE_VALUES ? { type: 'array', minItems: 1, items: values } : values;
  if (asList.type !== 'array') return property;
  return { description, default: fallback, anyOf: spellingsOf(asList) };
}

/** The JSON Schema of a scenario file. */
export function scenarioJsonSchema(): object {
  const schema = z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' });
  const properties = Object.entries(schema.properties ?? {}).map(([key, property]) => [
    key,
    loosen(key, property as JsonSchema),
  ]);
  return {
    ...schema,
    title: 'Selora scenario',
    properties: {
      $schema: { type: 'string' },
      formatVersion: { const: 1 },
      ...Object.fromEntries(properties),
    },
  };
}
