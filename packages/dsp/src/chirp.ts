import { type ComplexBuffer, createComplexBuffer } from './complex.js';
import { MAX_SF } from './grid.js';
import { requireInteger, requireNumber, requirePositive, requireSwitch } from './require.js';
import { requireComplexBuffer } from './require-arrays.js';
import { requireOptions } from './require-options.js';

/** One chirp, placed in a buffer. */
export interface ChirpOptions {
  readonly sf: number;
  /** s: the cyclic shift, from 0 (the default) to 2^SF - 1. */
  readonly symbol?: number;
  /** The sample rate over the bandwidth: 1 (the default) or more, whole or not. */
  readonly samplesPerChip?: number;
  /** Where the chirp starts; 0 by default. It may be fractional, or lie outside the buffer. */
  readonly startSample?: number;
  /** Cuts the chirp short, as for the quarter down-chirp of a preamble. */
  readonly lengthChips?: number;
  /** The phase at the start; 0 by default. */
  readonly phaseTurns?: number;
  /** 1 by default; -1 subtracts the chirp. */
  readonly amplitude?: number;
  /** Conjugates the sweep, which makes a down-chirp. */
  readonly down?: boolean;
}

const CHIRP_OPTIONS = [
  'sf',
  'symbol',
  'samplesPerChip',
  'down',
  'startSample',
  'lengthChips',
  'phaseTurns',
  'amplitude',
] as const;

/**
 * Adds a chirp to `target`. With M = 2^SF and u the time in chips, its phase in turns is
 * u²/2M + (s/M - 1/2) u, which is the paper's eq. (2). From u = M - s on, u is subtracted: the
 * frequency folds from +B/2 to -B/2. At whole chips the fold changes nothing.
 */
export function addChirp(target: ComplexBuffer, options: ChirpOptions): void {
  const { sf, symbol = 0, samplesPerChip = 1, startSample = 0 } = options;
  const chips = 2 ** sf;
  const { lengthChips = chips, phaseTurns = 0, amplitude = 1, down = false } = options;
  requireComplexBuffer('target', target);
  requireChirp(options);
  const end = Math.min(target.re.length, Math.ceil(startSample + lengthChips * samplesPerChip));
  for (let n = Math.max(0, Math.ceil(startSample)); n < end; n++) {
    const u = (n - startSample) / samplesPerChip;
    const sweep = (u * (u + 2 * symbol - (u < chips - symbol ? chips : 3 * chips))) / (2 * chips);
    const turns = phaseTurns + (down ? -sweep : sweep);
    const angle = 2 * Math.PI * (turns - Math.round(turns));
    target.re[n] += amplitude * Math.cos(angle);
    target.im[n] += amplitude * Math.sin(angle);
  }
}

/** One chirp in a buffer of its own length; see {@link addChirp}. */
export function createChirp(options: Omit<ChirpOptions, 'startSample'>): ComplexBuffer {
  requireChirp(options);
  const { sf, lengthChips = 2 ** sf, samplesPerChip = 1 } = options;
  const chirp = createComplexBuffer(Math.ceil(lengthChips * samplesPerChip));
  addChirp(chirp, options);
  return chirp;
}

function requireChirp(options: ChirpOptions): void {
  requireOptions('a chirp', options, CHIRP_OPTIONS);
  const { sf, symbol = 0, samplesPerChip = 1 } = options;
  requireInteger('sf', sf, 2, MAX_SF);
  requireInteger('symbol', symbol, 0, 2 ** sf - 1);
  requirePositive('samplesPerChip', samplesPerChip);
  requireNumber('startSample', options.startSample ?? 0);
  requireNumber('lengthChips', options.lengthChips ?? 0);
  requireNumber('phaseTurns', options.phaseTurns ?? 0);
  requireNumber('amplitude', options.amplitude ?? 0);
  requireSwitch('down', options.down);
}
