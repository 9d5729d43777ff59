import * as z from 'zod';
import { RecordingError } from './error.js';
import { decodeText } from './text.js';

export const MAX_METADATA_BYTES = 16 * 2 ** 20;

/** Some writers quote their numbers, and some write null for what they do not know. */
function lenient<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodType<z.output<Schema> | undefined> {
  return z.preprocess((value) => {
    if (value === null) return undefined;
    return typeof value === 'string' && /^\s*-?[\d.]{1,400}(e[+-]?\d+)?\s*$/i.test(value)
      ? +value
      : value;
  }, schema.optional());
}

function createSchemas() {
  const count = lenient(z.int().nonnegative()).optional();
  const positive = lenient(z.number().positive()).optional();

  // Only what reading depends on is checked. Every other key is kept as it is.
  const metadataSchema = z.looseObject({
    global: z.looseObject({
      'core:datatype': z.string(),
      'core:sample_rate': lenient(z.number().nonnegative()).optional(),
      'core:num_channels': lenient(z.int().min(1).max(1024)).optional(),
      'core:offset': count,
      'core:trailing_bytes': count,
      'core:dataset': z.string().nullish(),
      'selora:bandwidth_hz': positive,
      'selora:chirp_amplitude': positive,
      'selora:assumed_sample_rate': positive,
    }),
    captures: z
      .array(
        z.looseObject({
          'core:sample_start': count,
          'core:header_bytes': count,
          'core:frequency': lenient(z.number()).optional(),
        }),
      )
      .nullish(),
    annotations: z.array(z.looseObject({})).nullish(),
  });

  const collectionSchema = z.object({
    collection: z.object({ 'core:streams': z.array(z.unknown()).catch([]) }),
  });
  // Before SigMF 1.2 a stream was the pair [name, hash].
  const streamNameSchema = z.union([
    z.object({ name: z.string() }).transform(({ name }) => name),
    z.tuple([z.string()], z.unknown()).transform(([name]) => name),
  ]);

  return { metadataSchema, collectionSchema, streamNameSchema };
}

type Schemas = ReturnType<typeof createSchemas>;

/** Made on first use, since that takes longer than opening a raw file. */
let made: Schemas | undefined;

/** The content of a `.sigmf-meta` file. */
export type SigmfMetadata = z.output<Schemas['metadataSchema']>;

function requireMetadataSize(bytes: number): void {
  if (bytes > MAX_METADATA_BYTES) {
    throw new RecordingError('the SigMF metadata is larger than the limit of 16 MiB');
  }
}

function requireNoCollection(json: unknown, schemas: Schemas): void {
  const { metadataSchema, collectionSchema, streamNameSchema } = schemas;
  const streams = collectionSchema.safeParse(json).data?.collection['core:streams'];
  if (streams === undefined || metadataSchema.safeParse(json).success) return;
  const first = streamNameSchema.safeParse(streams[0]).data;
  const example = first === undefined ? '' : `, such as ${first.slice(0, 100)}.sigmf-meta`;
  throw new RecordingError(
    `this is a SigMF collection, which only lists recordings: name one of its ${streams.length}${example}`,
  );
}

/** Reads and checks a `.sigmf-meta` file of at most 16 MiB, in UTF-8 or UTF-16. */
export function parseSigmfMetadata(bytes: Uint8Array): SigmfMetadata {
  requireMetadataSize(bytes.length);
  const text = decodeText(bytes);
  if (text.trim() === '') throw new RecordingError('the SigMF metadata is empty');
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    if (text.includes('\ufffd')) {
      throw new RecordingError('the SigMF metadata is not Unicode text: save it as UTF-8');
    }
    throw new RecordingError(`the SigMF metadata is not valid JSON: ${(error as Error).message}`);
  }
  made ??= createSchemas();
  requireNoCollection(json, made);
  const result = made.metadataSchema.safeParse(json);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new RecordingError(
    `the SigMF metadata is wrong at ${path.join('.') || 'the top'}: ${message}`,
  );
}
