import { Awgn, applyCarrierOffset, applyGain, noisePowerFor } from '@selora/channel';
import { SearchDetector, type SearchEffort } from '@selora/detect';
import {
  burstChips,
  type Complex,
  type ComplexBuffer,
  createComplexBuffer,
  createOverlapGrid,
  type PhaseLaw,
  type Random,
  viewComplex,
} from '@selora/dsp';
import { countBits } from '@selora/dsp/internal';
import {
  addFrame,
  buildFrame,
  type CodingRate,
  decodeHeader,
  decodeSymbols,
  encodeSymbols,
  type Frame,
  type FrameOptions,
  HEADER_SYMBOLS,
  modulateFrame,
  type RankedSymbol,
} from '@selora/modem';
import { Receiver } from '@selora/receiver';

export interface LinkOptions {
  /**
   * `full` is the real receiver, told only the SF and the bandwidth. `perfect` has the same detector
   * and decoder, and is given the true timing, carrier, gain, noise power, K and frame length.
   */
  readonly receiver: 'full' | 'perfect';
  readonly sf: number;
  readonly overlap?: number;
  readonly phaseLaw?: PhaseLaw;
  readonly payloadBytes: number;
  readonly codingRate?: CodingRate;
  /** 125 kHz by default. */
  readonly bandwidthHz?: number;
  /** Four times the bandwidth by default. */
  readonly sampleRateHz?: number;
  /** 868 MHz by default. */
  readonly carrierHz?: number;
  /** Each frame's crystal is off by up to this, 10 by default, in both carrier and clock. */
  readonly maxPpm?: number;
  readonly effort?: SearchEffort;
}

export interface LinkConditions {
  /** One chirp's power, at a gain of 1, over the noise power inside the bandwidth. */
  readonly snrDb: number;
  readonly gain: Complex;
  readonly random: Random;
}

/** Errors are counted after decoding. A frame that was not found has all its symbols wrong. */
export interface LinkOutcome {
  /** False only if the payload came back whole, with a good CRC. */
  readonly lost: boolean;
  readonly bits: number;
  readonly bitErrors: number;
  readonly symbols: number;
  readonly symbolErrors: number;
}

interface Delivery {
  readonly payload: Uint8Array;
  readonly crc: string;
}

/** The noise before a frame lasts this long, and up to a symbol more. */
const LEAD_SYMBOLS = 4;

/** Sends single frames through the real encoder, a channel and a receiver. */
export class LinkTrial {
  readonly #options: LinkOptions;
  readonly #frameOptions: FrameOptions;
  readonly #awgn = new Awgn();
  readonly #deliver: (frame: Frame, conditions: LinkConditions) => Delivery | undefined;

  constructor(options: LinkOptions) {
    const { sf, overlap, phaseLaw, codingRate, bandwidthHz = 125_000, effort } = options;
    const { sampleRateHz = 4 * bandwidthHz } = options;
    this.#options = options;
    this.#frameOptions = { sf, overlap, phaseLaw, codingRate, bandwidthHz };
    if (options.receiver === 'full') {
      const receiver = new Receiver({ sampleRateHz, sf, bandwidthHz, effort });
      this.#deliver = (frame, conditions) => {
        const samples = this.#impair(frame, sampleRateHz, conditions);
        const frames = [...receiver.push(samples), ...receiver.flush()];
        return frames.find(({ crc }) => crc === 'ok') ?? frames[0];
      };
    } else {
      const plain = new SearchDetector(createOverlapGrid({ sf }), { effort });
      const overlapped = new SearchDetector(createOverlapGrid(options), { effort });
      this.#deliver = (frame, conditions) =>
        this.#receivePerfectly(frame, conditions, plain, overlapped);
    }
  }

  run(conditions: LinkConditions): LinkOutcome {
    const sent = Uint8Array.from({ length: this.#options.payloadBytes }, () =>
      conditions.random.integer(256),
    );
    const frame = buildFrame(sent, this.#frameOptions);
    const delivery = this.#deliver(frame, conditions);
    const payload = delivery?.payload.length === sent.length ? delivery.payload : undefined;
    const symbols = payload && encodeSymbols(payload, frame.settings);
    let bitErrors = 0;
    // A payload that never came is taken as zeros, so that half its bits are wrong.
    for (const [i, byte] of sent.entries()) bitErrors += countBits(byte ^ (payload?.[i] ?? 0));
    return {
      lost: !payload || delivery?.crc !== 'ok' || bitErrors > 0,
      bits: 8 * sent.length,
      bitErrors,
      symbols: frame.symbols.length,
      symbolErrors: frame.symbols.filter((symbol, i) => symbol !== symbols?.[i]).length,
    };
  }

  /** The frame at a random time and phase, from a radio with a random crystal, in noise. */
  #impair(
    frame: Frame,
    sampleRateHz: number,
    { snrDb, gain, random }: LinkConditions,
  ): ComplexBuffer {
    const { maxPpm = 10, carrierHz = 868e6, sf } = this.#options;
    const samplesPerChip = sampleRateHz / frame.settings.bandwidthHz;
    const symbolSamples = 2 ** sf * samplesPerChip;
    const error = maxPpm * 1e-6 * (2 * random.uniform() - 1);
    const startSample = (LEAD_SYMBOLS + random.uniform()) * symbolSamples;
    const samples = createComplexBuffer(
      Math.ceil(startSample + frame.layout.totalChips * samplesPerChip + symbolSamples),
    );
    addFrame(samples, frame, { samplesPerChip: samplesPerChip / (1 + error), startSample });
    const angle = 2 * Math.PI * random.uniform();
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    applyGain(samples, { re: gain.re * cos - gain.im * sin, im: gain.re * sin + gain.im * cos });
    applyCarrierOffset(samples, { cfoHz: error * carrierHz, sampleRateHz });
    this.#awgn.addInto(samples, noisePowerFor(snrDb, { samplesPerChip }), random);
    return samples;
  }

  #receivePerfectly(
    frame: Frame,
    { snrDb, gain, random }: LinkConditions,
    plain: SearchDetector,
    overlapped: SearchDetector,
  ): Delivery | undefined {
    const { settings, layout } = frame;
    const samples = modulateFrame(frame);
    const noisePower = noisePowerFor(snrDb);
    applyGain(samples, gain);
    this.#awgn.addInto(samples, noisePower, random);
    const detect = (
      detector: SearchDetector,
      start: number,
      symbolCount: number,
    ): RankedSymbol[] => {
      if (symbolCount === 0) return [];
      const burst = viewComplex(samples, start, start + burstChips(detector.grid, symbolCount));
      const soft = detector.detectSoft({
        samples: burst,
        gain,
        known: [],
        symbolCount,
        noisePower,
      });
      return soft.alternatives.map((alternatives, i) => ({
        symbol: soft.symbols[i],
        alternatives,
      }));
    };
    const first = detect(plain, layout.headerStartChips, HEADER_SYMBOLS);
    const header = decodeHeader(first, settings.sf);
    if (!header) return undefined;
    const rest = detect(overlapped, layout.burstStartChips, layout.burstSymbols);
    return decodeSymbols([...first, ...rest], { ...settings, ...header }, header.length);
  }
}
