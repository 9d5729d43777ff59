export {
  type LinkChoice,
  type LinkPlan,
  type PlanOptions,
  POWER_BUDGETS,
  type PowerBudget,
  planLink,
} from './plan/plan.js';
export type { BurstChannel, BurstChannelFactory, Plugins } from './plugins.js';
export { resultToCsv, toCsv } from './result/csv.js';
export { mergeResults, type NamedResult } from './result/merge.js';
export {
  type Point,
  parseResult,
  type Shard,
  type SimulationResult,
  type StopReason,
  type Target,
} from './result/schema.js';
export type { Curve } from './scenario/curves.js';
export { parseScenario } from './scenario/parse.js';
export type { Scenario, ScenarioInput } from './scenario/schema.js';
export { type SimulateOptions, simulate } from './simulate.js';
export type { Counts } from './statistics/counts.js';
export { type Interval, serInterval } from './statistics/interval.js';
export type { Progress, SweepOptions } from './sweep/sweep.js';
export { averageOverFading, type FadingOptions } from './theory/fading-average.js';
export { type TheoryOptions, theorySer, theorySnrDb } from './theory/plain-lora.js';
