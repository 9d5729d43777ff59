import { fftJs, fftsAndNoise, simdFft } from './kernels.js';
import { simulation, threadedSimulation } from './simulation.js';

export const WORKLOADS = { simdFft, fftJs, fftsAndNoise, simulation, threadedSimulation };
export type Workloads = typeof WORKLOADS;
