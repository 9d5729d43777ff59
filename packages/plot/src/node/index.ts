export { svgToPng } from './png.js';
