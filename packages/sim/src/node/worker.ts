import { parentPort, workerData } from 'node:worker_threads';
import type { Shard } from '../result/schema.js';
import type { Scenario } from '../scenario/schema.js';
import { type Batch, createBatchFunction } from '../sweep/batch.js';
import { loadPlugins } from './load-plugins.js';

export interface WorkerSetup {
  readonly scenario: Scenario;
  readonly shard: Shard;
  readonly pluginModule?: string;
}

const { scenario, shard, pluginModule } = workerData as WorkerSetup;
const runBatch = createBatchFunction(scenario, shard, await loadPlugins(pluginModule));
parentPort?.on('message', (batch: Batch) => parentPort?.postMessage(runBatch(batch)));
