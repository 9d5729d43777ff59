import { type Complex, type Random, requireInteger, requireNumber } from '@selora/dsp';
import { drawGain, RICIAN_K_DB } from './gain.js';
import { drawGamma } from './gamma.js';
import { type ChannelSpec, MAX_ANTENNAS } from './spec.js';
import { fromDb } from './stage.js';

/**
 * The block-fading gain of each antenna, drawn as `drawGain` draws it, but on the condition that
 * Σ|h|² is `power`. With it a simulation chooses how deep a fade is, and leaves the rest to chance.
 */
export function drawGainsOfPower(
  spec: Pick<ChannelSpec, 'channel' | 'ricianKDb' | 'nakagamiM' | 'antennas'>,
  power: number,
  random: Random,
): Complex[] {
  const { channel = 'rayleigh', ricianKDb = RICIAN_K_DB, nakagamiM, antennas = 1 } = spec;
  requireNumber('power', power, 0);
  requireInteger('antennas', antennas, 1, MAX_ANTENNAS);
  if (channel === 'awgn') throw new RangeError('awgn does not fade, so it has one power only');
  // Without a direct path, the gains' direction is independent of their power.
  const gains = Array.from({ length: antennas }, () =>
    drawGain(channel === 'rician' ? 'rayleigh' : channel, random, ricianKDb, nakagamiM),
  );
  if (channel !== 'rician') return scaledTo(gains, power);

  // The direct path adds the same real number to every gain, and draws them toward that direction.
  requireNumber('ricianKDb', ricianKDb);
  const factor = fromDb(ricianKDb);
  const concentration = 2 * Math.sqrt(power * antennas * factor * (1 + factor));
  const cosine = drawCosine(2 * antennas, concentration, random);
  const meanRe = gains.reduce((sum, { re }) => sum + re, 0) / antennas;
  const across = gains.map(({ re, im }) => ({ re: re - meanRe, im }));
  const along = cosine * Math.sqrt(power / antennas);
  return scaledTo(across, power * (1 - cosine ** 2)).map(({ re, im }) => ({ re: re + along, im }));
}

function scaledTo(gains: readonly Complex[], power: number): Complex[] {
  const scale = Math.sqrt(power / gains.reduce((sum, { re, im }) => sum + re * re + im * im, 0));
  return gains.map(({ re, im }) => ({ re: re * scale, im: im * scale }));
}

/**
 * The cosine of the angle between a von Mises-Fisher direction and its mean, by Wood's rejection
 * method (Communications in Statistics, 1994), whose letters these are.
 */
function drawCosine(dimensions: number, concentration: number, random: Random): number {
  const free = dimensions - 1;
  const b = free / (2 * concentration + Math.hypot(2 * concentration, free));
  const x0 = (1 - b) / (1 + b);
  for (;;) {
    const first = drawGamma(free / 2, random);
    const z = first / (first + drawGamma(free / 2, random));
    const w = (1 - (1 + b) * z) / (1 - (1 - b) * z);
    const logChance = concentration * (w - x0) + free * Math.log((1 - x0 * w) / (1 - x0 * x0));
    if (Math.log(random.uniform()) <= logChance) return w;
  }
}
