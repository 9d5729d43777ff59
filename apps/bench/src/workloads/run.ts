// The entry of a workload's process. Usage: run.js NAME JSON_ARGUMENTS
import type { Sample } from '../comparison.js';
import { WORKLOADS, type Workloads } from './index.js';

const [name, args] = process.argv.slice(2);
const chosen = WORKLOADS[name as keyof Workloads] as (...args: unknown[]) => Promise<Sample>;
console.log(JSON.stringify(await chosen(...JSON.parse(args))));
