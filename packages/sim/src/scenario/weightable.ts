import { hasFadingTaps } from '@selora/channel';
import type { Scenario } from './schema.js';
import { hasBuiltInChannel, linkOf, type Settings } from './settings.js';

/**
 * Why the weighted estimator cannot run a curve; undefined if it can. It needs one gain at each
 * antenna for a whole frame, and the law of that gain.
 */
export function whyUnweightable(scenario: Scenario, settings: Settings): string | undefined {
  const { channel, stages } = linkOf(settings, scenario);
  if (!hasBuiltInChannel(settings)) return `${channel} is a plugin's, which draws its own gain`;
  if (channel === 'awgn') return 'awgn does not fade';
  if (stages.dopplerHz) return 'with Doppler the gain changes within a frame';
  return hasFadingTaps(stages) ? 'echoes that fade have a gain each' : undefined;
}
