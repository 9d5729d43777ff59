import type { Link } from '../link.js';
import type { Plugins } from '../plugins.js';
import type { Scheme } from '../scheme.js';
import { fullReceiver } from './full-receiver.js';
import { perfectReceiver } from './perfect-receiver.js';
import { seLoraBursts } from './se-lora.js';

/** The scheme that a link sends. It is cheap to make: only its `create...` functions allocate. */
export function schemeOf(link: Link, plugins: Plugins = {}): Scheme {
  if (link.receiver === 'full') return fullReceiver as Scheme;
  if (link.receiver === 'perfect') return perfectReceiver(plugins) as Scheme;
  return seLoraBursts(plugins) as Scheme;
}
