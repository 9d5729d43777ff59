// What the other Selora packages share. It is not part of the API, and may change in any release.
export { logBessel, scaledBesselI0 } from './bessel.js';
export { countBits } from './bits.js';
export { Arena } from './kernels/arena.js';
export { ChirpCorrelator, type ChirpSums } from './kernels/chirp-correlator.js';
export { type Accumulation, ChirpSpectrum } from './kernels/chirp-spectrum.js';
export { createFftKernel, fftKernelWords } from './kernels/fft-kernel.js';
export { createPeakKernel } from './kernels/peak-kernel.js';
export { createRowSumKernel, type RowSumKernel } from './kernels/row-sum-kernel.js';
export { Unpacker } from './kernels/unpacker.js';
export { Conditioner } from './resample/conditioner.js';
export { Halver } from './resample/halver.js';
export { Interpolator } from './resample/interpolator.js';
export { Mixer, mixPlain } from './resample/mixer.js';
export { type LowPass, windowedSinc } from './resample/sinc.js';
export { SincTable } from './resample/sinc-table.js';
