import { addChirp, type ComplexBuffer, MAX_SF, MIN_SF, Random } from '@selora/dsp';
import { addFrame, buildFrame, type Frame } from '@selora/modem';
import {
  Interference,
  requireInBand,
  type Source,
  samplesPerChipToReach,
} from '../interference.js';
import { drawKey, fromDb, type StageKind } from '../stage.js';

const TRAFFIC_NAMES = ['frames', 'symbols', 'aligned'] as const;

export interface InterfererSpec {
  readonly interfererSirDb?: number;
  readonly interfererSf?: number;
  readonly interfererOffsetHz?: number;
  readonly interfererBandwidthHz?: number;
  readonly interfererTraffic?: (typeof TRAFFIC_NAMES)[number];
}

/** A LoRaWAN uplink with a short reading is about this long. */
const PAYLOAD_BYTES = 20;

/** What an interferer sends over and over, each time with other data. */
interface Unit<Data> {
  readonly chips: number;
  draw(random: Random): Data;
  addInto(target: ComplexBuffer, data: Data, placement: Placement): void;
}

interface Placement {
  readonly samplesPerChip: number;
  readonly startSample: number;
  readonly amplitude: number;
}

function frames(sf: number, bandwidthHz: number): Unit<Frame> {
  const build = (payload: Uint8Array): Frame => buildFrame(payload, { sf, bandwidthHz });
  return {
    chips: build(new Uint8Array(PAYLOAD_BYTES)).layout.totalChips,
    draw: (random) => build(Uint8Array.from({ length: PAYLOAD_BYTES }, () => random.integer(256))),
    addInto: addFrame,
  };
}

function symbols(sf: number): Unit<number> {
  return {
    chips: 2 ** sf,
    draw: (random) => random.integer(2 ** sf),
    addInto: (target, symbol, placement) => addChirp(target, { sf, symbol, ...placement }),
  };
}

/** Units back to back, joined at a random time. Each one's data is named by its index. */
function traffic<Data>(unit: Unit<Data>, samplesPerChip: number, isAligned: boolean): Source {
  const unitSamples = unit.chips * samplesPerChip;
  const own = new Random();
  let key: number[] = [];
  let leadSamples = 0;
  let last: { index: number; data: Data } | undefined;
  return {
    draw(random) {
      const leadChips = unit.chips * random.uniform();
      leadSamples = (isAligned ? Math.floor(leadChips) : leadChips) * samplesPerChip;
      key = drawKey(random);
      last = undefined;
    },
    addInto(zeros, firstSample, amplitude) {
      const from = firstSample + leadSamples;
      const end = (from + zeros.re.length) / unitSamples;
      for (let index = Math.floor(from / unitSamples); index < end; index++) {
        if (last?.index !== index) {
          own.reseed(...key, index);
          last = { index, data: unit.draw(own) };
        }
        const startSample = index * unitSamples - from;
        unit.addInto(zeros, last.data, { samplesPerChip, startSample, amplitude });
      }
    },
  };
}

function edgeHz(spec: InterfererSpec, bandwidthHz: number): number {
  return Math.abs(spec.interfererOffsetHz ?? 0) + (spec.interfererBandwidthHz ?? bandwidthHz) / 2;
}

/** Another LoRa radio, which never pauses and does not fade. */
export const interferer: StageKind<InterfererSpec> = {
  place: 'air',
  settings: [
    {
      key: 'interfererSirDb',
      flag: '--interferer-sir',
      refersTo: 'chirpPower',
      label: 'interferer SIR',
      unit: 'dB',
      description: "add another LoRa sender: one chirp's power over that sender's",
      kind: 'number',
      min: -100,
      max: 100,
    },
    {
      key: 'interfererSf',
      flag: '--interferer-sf',
      label: 'interferer SF',
      description: "its spreading factor; by default the signal's, or 7 if that is unknown",
      kind: 'number',
      min: MIN_SF,
      max: MAX_SF,
      integer: true,
      needs: { key: 'interfererSirDb' },
    },
    {
      key: 'interfererOffsetHz',
      flag: '--interferer-offset',
      label: 'interferer offset',
      unit: 'Hz',
      description: 'how far above the centre its channel lies',
      kind: 'number',
      min: -1e7,
      max: 1e7,
      fallback: 0,
      needs: { key: 'interfererSirDb' },
    },
    {
      key: 'interfererBandwidthHz',
      flag: '--interferer-bandwidth',
      label: 'interferer bandwidth',
      unit: 'Hz',
      description: "its bandwidth; by default the signal's",
      kind: 'number',
      min: 1e3,
      max: 2e6,
      needs: { key: 'interfererSirDb' },
    },
    {
      key: 'interfererTraffic',
      flag: '--interferer-traffic',
      label: 'interferer traffic',
      description: 'what it sends: coded frames, random symbols, or symbols aligned to whole chips',
      kind: 'choice',
      choices: TRAFFIC_NAMES,
      fallback: 'frames',
      needs: { key: 'interfererSirDb' },
    },
  ],
  check: (spec, { sampleRateHz, bandwidthHz }) =>
    requireInBand('interferer', edgeHz(spec, bandwidthHz), sampleRateHz),
  samplesPerChip: (spec, bandwidthHz) =>
    samplesPerChipToReach(edgeHz(spec, bandwidthHz), bandwidthHz),
  create(spec, context) {
    const { interfererSirDb, interfererSf: sf = context.sf, interfererOffsetHz = 0 } = spec;
    const { interfererBandwidthHz = context.bandwidthHz, interfererTraffic = 'frames' } = spec;
    if (interfererSirDb === undefined) return undefined;
    const samplesPerChip = context.sampleRateHz / interfererBandwidthHz;
    const source =
      interfererTraffic === 'frames'
        ? traffic(frames(sf, interfererBandwidthHz), samplesPerChip, false)
        : traffic(symbols(sf), samplesPerChip, interfererTraffic === 'aligned');
    const power = context.chirpPower / fromDb(interfererSirDb);
    return new Interference(source, power, interfererOffsetHz / context.sampleRateHz);
  },
};
