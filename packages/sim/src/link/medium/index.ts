import type { Link } from '../link.js';
import type { Plugins } from '../plugins.js';
import type { Scheme } from '../scheme.js';
import { ChainMedium } from './chain-medium.js';
import { FlatMedium } from './flat-medium.js';
import type { Medium } from './medium.js';

export function createMedium(link: Link, scheme: Scheme, plugins: Plugins): Medium {
  const { ricianKDb, nakagamiM, ...others } = link.stages;
  const hasStages = Object.keys(others).length > 0 || scheme.shaping?.(link) !== undefined;
  if (hasStages) return new ChainMedium(link, scheme, plugins);
  return new FlatMedium(link, scheme.samplesPerChip?.(link) ?? 1, plugins);
}
