export { AXIS_TITLES } from './quantities.js';
export { type FigureSource, type ResultFigureOptions, resultFigure } from './result-figure.js';
export { valueName } from './results/names.js';
