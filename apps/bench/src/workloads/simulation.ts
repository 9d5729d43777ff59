import { type ScenarioInput, type SimulationResult, simulate } from '@selora/sim';
import { simulateOnThreads } from '@selora/sim/node';
import type { Sample } from '../comparison.js';
import { cpuSeconds } from './clock.js';

function evidence({ points: [{ ser }] }: SimulationResult): string {
  return `SER ${ser.toExponential(1)}`;
}

/** The whole simulation on one thread, in CPU seconds a frame, after a shorter run to compile it. */
export async function simulation(scenario: ScenarioInput, frames: number): Promise<Sample> {
  await simulate({ ...scenario, minErrors: 0, maxFrames: Math.ceil(frames / 2), seed: 2 });
  const start = cpuSeconds();
  const result = await simulate({ ...scenario, minErrors: 0, maxFrames: frames });
  return { seconds: (cpuSeconds() - start) / frames, evidence: evidence(result) };
}

/** The simulation on worker threads, in seconds of the clock a frame, their start-up included. */
export async function threadedSimulation(
  scenario: ScenarioInput,
  frames: number,
  threads: number,
): Promise<Sample> {
  const startMs = performance.now();
  const result = await simulateOnThreads(
    { ...scenario, minErrors: 0, maxFrames: frames },
    { threads },
  );
  return { seconds: (performance.now() - startMs) / 1000 / frames, evidence: evidence(result) };
}
