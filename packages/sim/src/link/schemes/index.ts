import { unknownName } from '@selora/dsp/spelling';
import { type Link, SE_LORA } from '../link.js';
import { entryOf, type Plugins } from '../plugins.js';
import type { Scheme } from '../scheme.js';
import { fullReceiver } from './full-receiver.js';
import { guardScheme } from './guarded.js';
import { perfectReceiver } from './perfect-receiver.js';
import { fscssIm } from './rivals/fscss-im.js';
import { ics } from './rivals/ics.js';
import { iqCss } from './rivals/iq-css.js';
import { lcss } from './rivals/lcss.js';
import { psk } from './rivals/psk.js';
import { ssk } from './rivals/ssk.js';
import { tdmCss } from './rivals/tdm-css.js';
import { seLoraBursts } from './se-lora.js';

const RIVALS = { ssk, ics, psk, 'iq-css': iqCss, 'tdm-css': tdmCss, 'fscss-im': fscssIm, lcss };

export const SCHEME_NAMES: readonly string[] = [SE_LORA, ...Object.keys(RIVALS)];

/** The scheme that a link sends. It is cheap to make: only its `create...` functions allocate. */
export function schemeOf(link: Link, plugins: Plugins = {}): Scheme {
  const { scheme: name, receiver } = link;
  if (name === SE_LORA) {
    if (receiver === 'full') return fullReceiver as Scheme;
    return (receiver === 'perfect' ? perfectReceiver(plugins) : seLoraBursts(plugins)) as Scheme;
  }
  const rival = entryOf(RIVALS, name);
  if (rival !== undefined) return rival as Scheme;
  const own = entryOf(plugins.schemes, name);
  if (own !== undefined) return guardScheme(name, own);
  throw unknownName('scheme', name, [...SCHEME_NAMES, ...Object.keys(plugins.schemes ?? {})]);
}
