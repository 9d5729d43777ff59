export {
  drawErrorCurves,
  type ErrorCurve,
  type ErrorCurvesFigure,
  type ErrorPoint,
} from './error-curves.js';
export { drawSpectra, type SpectraFigure, type SpectrumPanel } from './spectra.js';
export { drawSpectrogram, type MarkedFrame, type SpectrogramFigure } from './spectrogram.js';
