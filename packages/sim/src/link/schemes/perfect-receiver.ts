import { DETECTOR_NAMES, requireFeasible } from '@selora/detect';
import { createOverlapGrid } from '@selora/dsp';
import { unknownName } from '@selora/dsp/spelling';
import {
  buildFrame,
  decodeHeader,
  decodeSymbols,
  frameLayout,
  framePeak,
  HEADER_SYMBOLS,
  modulateFrame,
  NOMINAL_ALIGNMENT,
} from '@selora/modem';
import { amplified } from '../gains.js';
import type { Link } from '../link.js';
import type { Plugins } from '../plugins.js';
import type { Reception } from '../scheme.js';
import { createBurstReader } from './burst-reader.js';
import {
  CODED_FRAMES,
  type CodedScheme,
  type Delivery,
  drawFrame,
  frameOptionsOf,
  requireCodedSf,
  SHAPED_SAMPLES_PER_CHIP,
} from './coded-frame.js';

/** About this share of the chirps' power is distortion inside the band, with either envelope. */
const IN_BAND_DISTORTION = 0.1;

/**
 * Coded frames for the real receiver's detector and decoder, told the timing, the carrier, the
 * channel, the noise power, K and the frame's length. It is the bound on the full receiver.
 */
export function perfectReceiver(plugins: Plugins): CodedScheme {
  return {
    ...CODED_FRAMES,
    detectors: {
      'perfect-receiver': { told: 'channel', create: (link) => createReader(link, plugins) },
    },
    defaultDetector: () => 'perfect-receiver',
    shaping: ({ envelope, overlap }) =>
      envelope === 'linear'
        ? undefined
        : {
            samplesPerChip: SHAPED_SAMPLES_PER_CHIP,
            distortionPower: IN_BAND_DISTORTION * overlap,
          },

    check(link) {
      requireCodedSf(link);
      const name = link.payloadDetector;
      const { burstSymbols } = frameLayout(link.payloadBytes, frameOptionsOf(link));
      const builtIn = DETECTOR_NAMES.find((each) => each === name);
      const names = [...DETECTOR_NAMES, ...Object.keys(plugins.detectors ?? {})];
      if (!names.includes(name)) throw unknownName('detector for a receiver', name, names);
      if (builtIn) requireFeasible(builtIn, createOverlapGrid(link), burstSymbols);
    },

    createTransmitter: (link, samplesPerChip) => (random) => {
      const data = drawFrame(link, random);
      // SF5 and SF6 start their data a chip early, which is all one to a receiver told the timing.
      const frame = { ...data.frame, alignment: NOMINAL_ALIGNMENT };
      return { data, samples: modulateFrame(frame, samplesPerChip) };
    },
  };
}

function createReader(link: Link, plugins: Plugins): (reception: Reception) => Delivery {
  // Any payload of this length has these settings and this layout.
  const { settings, layout } = buildFrame(new Uint8Array(link.payloadBytes), frameOptionsOf(link));
  const plain = createBurstReader('search', createOverlapGrid({ sf: link.sf }), link, {});
  const overlapped = createBurstReader(
    link.payloadDetector,
    createOverlapGrid(link),
    link,
    plugins,
  );
  // At a constant envelope, the head has the amplitude of the whole burst.
  const headLevel = link.envelope === 'constant' ? framePeak({ settings, layout }) : 1;
  return (reception) => {
    const head = headLevel === 1 ? reception : amplified(reception, headLevel);
    const first = plain.detectSoft(head, HEADER_SYMBOLS, layout.headerStartChips);
    const header = decodeHeader(first, settings.sf);
    if (!header) return undefined;
    const rest = overlapped.detectSoft(reception, layout.burstSymbols, layout.burstStartChips);
    return decodeSymbols([...first, ...rest], { ...settings, ...header }, header.length);
  };
}
