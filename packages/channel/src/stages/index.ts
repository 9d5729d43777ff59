import { amplifier } from './amplifier.js';
import { carrier } from './carrier.js';
import { clipping } from './clip.js';
import { fading } from './fading.js';
import { interferer } from './interferer.js';
import { iqImbalance } from './iq-imbalance.js';
import { multipath } from './multipath.js';
import { noise } from './noise.js';
import { phaseNoise } from './phase-noise.js';
import { quantiser } from './quantiser.js';
import { timing } from './timing.js';
import { tone } from './tone.js';

/** Every kind of stage, in the order in which they act and draw their random numbers. */
export const STAGES = [
  amplifier,
  timing,
  multipath,
  fading,
  carrier,
  phaseNoise,
  interferer,
  tone,
  noise,
  iqImbalance,
  clipping,
  quantiser,
] as const;
