import { applyCarrierOffset, applyGain } from '@selora/channel';
import { createComplexBuffer } from '@selora/dsp';
import { addFrame } from '@selora/modem';
import { Receiver } from '@selora/receiver';
import { BlindCombiner } from './blind-combiner.js';
import { CODED_FRAMES, type CodedScheme, drawFrame, requireCodedSf } from './coded-frame.js';

/** The noise before a frame lasts this long, and up to a symbol more. */
const LEAD_SYMBOLS = 4;
const PAYLOAD_DETECTORS = ['search', 'sic'] as const;

/**
 * Coded frames at a random time and phase, from a radio with a random crystal, for the real
 * receiver, which is told only the SF and the bandwidth.
 */
export const fullReceiver: CodedScheme = {
  ...CODED_FRAMES,
  detectors: {
    'full-receiver': {
      told: 'nothing',
      create({ sampleRateHz, sf, bandwidthHz, effort, payloadDetector, stages }) {
        const detector = PAYLOAD_DETECTORS.find((name) => name === payloadDetector);
        const receiver = new Receiver({ sampleRateHz, sf, bandwidthHz, effort, detector });
        const combiner =
          (stages.antennas ?? 1) > 1
            ? new BlindCombiner(sf, sampleRateHz / bandwidthHz)
            : undefined;
        return (antennas) => {
          const samples = combiner?.combine(antennas) ?? antennas[0];
          const frames = [...receiver.push(samples), ...receiver.flush()];
          return frames.find(({ crc }) => crc === 'ok') ?? frames[0];
        };
      },
    },
  },
  defaultDetector: () => 'full-receiver',
  samplesPerChip: (link) => link.sampleRateHz / link.bandwidthHz,

  check(link) {
    requireCodedSf(link);
    if (!PAYLOAD_DETECTORS.some((name) => name === link.payloadDetector)) {
      throw new RangeError(
        `the full receiver has no detector ${link.payloadDetector}: use search or sic`,
      );
    }
  },

  createTransmitter: (link, samplesPerChip) => (random) => {
    const data = drawFrame(link, random);
    const { frame } = data;
    const symbolSamples = 2 ** link.sf * samplesPerChip;
    const error = link.ppm * 1e-6 * (2 * random.uniform() - 1);
    const startSample = (LEAD_SYMBOLS + random.uniform()) * symbolSamples;
    const samples = createComplexBuffer(
      Math.ceil(startSample + frame.layout.totalChips * samplesPerChip + symbolSamples),
    );
    addFrame(samples, frame, { samplesPerChip: samplesPerChip / (1 + error), startSample });
    const angle = 2 * Math.PI * random.uniform();
    applyGain(samples, { re: Math.cos(angle), im: Math.sin(angle) });
    applyCarrierOffset(samples, { cfoHz: error * link.carrierHz, sampleRateHz: link.sampleRateHz });
    return { data, samples };
  },
};
