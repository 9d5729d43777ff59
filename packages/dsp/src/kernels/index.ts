export { Arena } from './arena.js';
export type { BurstKernel } from './burst-kernel.js';
export { BurstWorkspace } from './burst-workspace.js';
export { Coupling } from './coupling.js';
export { createFftKernel, type FftKernel, fftKernelWords } from './fft-kernel.js';
export { createPeakKernel, type PeakKernel } from './peak-kernel.js';
export { createRowSumKernel, type RowSumKernel } from './row-sum-kernel.js';
