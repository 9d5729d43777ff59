// What the other Selora packages share. They depend on it by a range, so it is versioned as any API.
export { logBessel, scaledBesselI0 } from './bessel.js';
export { countBits } from './bits.js';
export { Analyser } from './channelise/analyser.js';
export { Extractor, type ExtractorSettings } from './channelise/extractor.js';
export { GROUP_BINS, ShortTimeSpectra } from './channelise/short-time-spectra.js';
export { swapParts } from './channelise/swap-parts.js';
export { WhitenedExtractor, type WhitenedSettings } from './channelise/whitened-extractor.js';
export { CoarseFft } from './coarse/fft.js';
export { PairSums } from './coarse/pair-sums.js';
export { CoarseResampler } from './coarse/resampler.js';
export { COARSE_LANES, type CoarseBuffer, takeCoarse, viewCoarse } from './coarse/samples.js';
export { FINE_BINS, SweepCorrelator, type SweepSettings } from './coarse/sweep-correlator.js';
export { WideChirpSpectrum } from './coarse/wide-chirp-spectrum.js';
export { Arena } from './kernels/arena.js';
export {
  BeamKernel,
  type BeamLimits,
  type BeamSize,
  type ChoiceVisitor,
} from './kernels/beam-kernel.js';
export { ChirpCorrelator, type ChirpSums } from './kernels/chirp-correlator.js';
export { type Accumulation, ChirpSpectrum } from './kernels/chirp-spectrum.js';
export { createFftKernel, fftKernelWords } from './kernels/fft-kernel.js';
export { createPeakKernel } from './kernels/peak-kernel.js';
export { createRowSumKernel, type RowSumKernel } from './kernels/row-sum-kernel.js';
export { Unpacker } from './kernels/unpacker.js';
export { Conditioner } from './resample/conditioner.js';
export { Halver } from './resample/halver.js';
export { Interpolator } from './resample/interpolator.js';
export { Mixer, mixPlain, type Oscillator } from './resample/mixer.js';
export { type LowPass, windowedSinc } from './resample/sinc.js';
export { SincTable } from './resample/sinc-table.js';
