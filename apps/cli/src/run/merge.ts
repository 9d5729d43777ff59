import { mergeResults } from '@selora/sim';
import { readResultFile } from '../study/files.js';
import { deliverResult, prepareOutputs, type ResultOutputs } from '../study/outputs.js';

export async function runMerge(paths: string[], flags: ResultOutputs): Promise<void> {
  const outputs = await prepareOutputs(flags, paths);
  const parts = paths.map((name) => ({ name, result: readResultFile(name) }));
  await deliverResult(mergeResults(parts), outputs);
}
