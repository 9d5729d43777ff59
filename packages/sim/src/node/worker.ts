import { workerData } from 'node:worker_threads';
import { createBatchFunction } from '../engine/batch.js';
import type { Shard } from '../engine/stopping.js';
import type { Link } from '../link/link.js';
import { LinkTrial } from '../link/trial.js';
import { loadPlugins } from './load-plugins.js';
import { serveBatches } from './pool.js';

export interface WorkerSetup {
  readonly shard: Shard;
  readonly pluginModule?: string;
}

const { shard, pluginModule } = workerData as WorkerSetup;
const plugins = await loadPlugins(pluginModule);
serveBatches(createBatchFunction((link: Link) => new LinkTrial(link, plugins), shard));
