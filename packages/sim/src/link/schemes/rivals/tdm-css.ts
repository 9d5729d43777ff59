import { chirpScheme } from './chirp-scheme.js';
import { layers } from './layers.js';

/** After TDM-CSS, time-domain multiplexing: an up-chirp and a down-chirp at once. */
export const tdmCss = chirpScheme(({ sf }) => layers(sf, [1, -1]));
