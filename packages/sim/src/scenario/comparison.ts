import { MAX_SF, MIN_SF, PHASE_LAWS, requireOptions } from '@selora/dsp';
import { SE_LORA } from '../link/link.js';
import { SCHEME_NAMES } from '../link/schemes/index.js';
import { parseScenario } from './parse.js';
import type { Scenario, ScenarioInput } from './schema.js';

const OPTIONS = [
  'sf',
  'overlap',
  'channel',
  'targetBer',
  'estimator',
  'precision',
  'minErrors',
  'maxFrames',
  'seed',
] as const;

/** As in a scenario. The defaults are SF7, K = 2, 4, 6, 8 and 12, AWGN, and a BER of 1e-3. */
export type ComparisonOptions = Pick<ScenarioInput, (typeof OPTIONS)[number]>;

/**
 * The searches that set SE-LoRa against its rivals and against plain LoRa at every SF. Run each,
 * and join them with `mergeResults`.
 */
export function comparisonScenarios(options: ComparisonOptions = {}): Scenario[] {
  requireOptions('comparisonScenarios', options, OPTIONS);
  const given = Object.fromEntries(OPTIONS.map((key) => [key, options[key]]));
  const common = parseScenario({ overlap: [2, 4, 6, 8, 12], targetBer: 1e-3 }, given);
  const overlap = common.overlap.filter((k) => k > 1);
  if (overlap.length === 0) throw new RangeError('overlap must hold a K above 1');
  const everySf = Array.from({ length: MAX_SF - MIN_SF + 1 }, (_, index) => MIN_SF + index);
  const rivals = SCHEME_NAMES.filter((name) => name !== SE_LORA);
  return [
    { scheme: SE_LORA, overlap, detector: 'search', phaseLaw: PHASE_LAWS },
    { scheme: SE_LORA, overlap, detector: 'sic' },
    { scheme: rivals, overlap, detector: ['conventional', 'sic'] },
    { scheme: SE_LORA, overlap: 1, detector: 'conventional', sf: everySf },
  ].map((own) => parseScenario(common, own));
}
