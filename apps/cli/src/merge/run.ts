import { mergeResults } from '@selora/sim';
import { readResultFile } from '../study/files.js';
import { deliverResult, prepareOutputs } from '../study/outputs.js';
import type { MergeFlags } from './command.js';

export async function runMerge(paths: string[], flags: MergeFlags): Promise<void> {
  const outputs = await prepareOutputs(flags, paths);
  const parts = paths.map((name) => ({ name, result: readResultFile(name) }));
  await deliverResult(mergeResults(parts), outputs);
}
