export type { Strata } from './engine/measurement.js';
export type { BatchRunner } from './engine/runner.js';
export type { Shard, StopReason } from './engine/stopping.js';
export type { FrameOutcome } from './engine/trial.js';
export { type Link, SE_LORA } from './link/link.js';
export type {
  BurstChannel,
  BurstChannelFactory,
  ChannelContext,
  ChannelFactory,
  Plugins,
} from './link/plugins.js';
export type {
  Knowledge,
  Reception,
  Scheme,
  SchemeDetector,
  Throughput,
  Told,
  Transmission,
} from './link/scheme.js';
export {
  type ChirpSchemeOptions,
  chirpScheme,
  type Keying,
} from './link/schemes/rivals/chirp-scheme.js';
export { type Chirp, type Chirps, peakOf } from './link/schemes/rivals/chirps.js';
export { WORKED_EXAMPLES } from './paper/worked-examples.js';
export {
  type LinkChoice,
  type LinkPlan,
  type PlanOptions,
  POWER_BUDGETS,
  type PowerBudget,
  planLink,
} from './plan/plan.js';
export { resultToCsv } from './result/csv.js';
export { mergeResults } from './result/merge.js';
export type { Provenance } from './result/provenance.js';
export {
  type NamedResult,
  type Point,
  parseResult,
  type SimulationResult,
  type Target,
} from './result/schema.js';
export { toCsv } from './result/to-csv.js';
export { isWorthWeighting } from './result/worth-weighting.js';
export { type ComparisonOptions, comparisonScenarios } from './scenario/comparison.js';
export type { Curve } from './scenario/curves.js';
export { mainRateOf } from './scenario/goal.js';
export { LIMIT_KEYS } from './scenario/limits.js';
export { parseScenario } from './scenario/parse.js';
export { scenarioKeyOf } from './scenario/read-values.js';
export type { Scenario, ScenarioInput } from './scenario/schema.js';
export {
  CURVE_KEYS,
  PARAMETER_PREFIX,
  SETTINGS,
  type Setting,
  type Settings,
  settingsIn,
  settingsOf,
} from './scenario/settings.js';
export { ebn0OffsetDb, theoryOf, throughputOf } from './scenario/theory-of.js';
export { createSimulator, type SimulateOptions, simulate, simulateOn } from './simulate.js';
export type { Counts } from './statistics/counts.js';
export { type Interval, serInterval } from './statistics/interval.js';
export { intervalOf, RATES, type Rate } from './statistics/rates.js';
export type { Progress, SweepOptions } from './sweep.js';
export { averageOverFading, type FadingOptions } from './theory/fading-average.js';
export { type TheoryOptions, theoryBer, theorySer, theorySnrDb } from './theory/plain-lora.js';
export type { Reading, Readings } from './trace/readings.js';
export { type FrameTrace, type TracedContent, traceFrame } from './trace/trace-frame.js';
