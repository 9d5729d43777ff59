export type { BurstKernel } from './burst-kernel.js';
export { BurstWorkspace } from './burst-workspace.js';
export { Coupling } from './coupling.js';
export type { PeakKernel } from './peak-kernel.js';
