import { mergeResults } from '@selora/sim';
import { readResultFile } from '../study/files.js';
import { deliverResult, prepareOutputs } from '../study/outputs.js';
import { warnOfMixture } from '../study/print-result.js';
import type { MergeFlags } from './command.js';

export async function runMerge(paths: string[], flags: MergeFlags): Promise<void> {
  const outputs = await prepareOutputs(flags, paths);
  const parts = paths.map((name) => ({ name, result: readResultFile(name) }));
  const merged = mergeResults(parts);
  warnOfMixture(merged);
  await deliverResult(merged, outputs);
}
