export {
  type Curve,
  type CurvePoint,
  type CurvesFigure,
  type FigureOptions,
  LEGEND_PLACES,
  type LegendPlace,
} from './curves/figure.js';
export { FIGURE_PRESETS, type FigureSize } from './curves/page.js';
export { curvesToPgfplots } from './curves/pgfplots.js';
export { drawCurves } from './curves/svg.js';
export {
  drawErrorCurves,
  type ErrorCurve,
  type ErrorCurvesFigure,
  type ErrorPoint,
  errorCurvesFigure,
} from './error-curves.js';
export { drawSpectra, type SpectraFigure, type SpectrumPanel } from './spectra.js';
export { drawSpectrogram, type MarkedFrame, type SpectrogramFigure } from './spectrogram.js';
