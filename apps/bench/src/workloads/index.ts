import { fftJs, fftsAndNoise, simdFft, simdFftAndFftJs } from './kernels.js';
import { simulation, threadedSimulation } from './simulation.js';

export const WORKLOADS = {
  simdFft,
  simdFftAndFftJs,
  fftJs,
  fftsAndNoise,
  simulation,
  threadedSimulation,
};
export type Workloads = typeof WORKLOADS;
