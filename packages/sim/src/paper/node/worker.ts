import { createBatchFunction } from '../../engine/batch.js';
import { WHOLE } from '../../engine/stopping.js';
import type { Link } from '../../link/link.js';
import { serveBatches } from '../../node/pool.js';
import { CheckedTrial } from '../checked-trial.js';

serveBatches(createBatchFunction((link: Link) => new CheckedTrial(link), WHOLE));
