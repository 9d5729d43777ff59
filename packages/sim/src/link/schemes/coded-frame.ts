import { MAX_SF, MIN_SF, type Random, requireInteger } from '@selora/dsp';
import { countBits } from '@selora/dsp/internal';
import {
  buildFrame,
  encodeSymbols,
  type Frame,
  type FrameOptions,
  frameLayout,
} from '@selora/modem';
import type { FrameOutcome } from '../../engine/trial.js';
import type { Link } from '../link.js';
import type { Scheme, Throughput } from '../scheme.js';
import { seLoraThroughput } from './se-lora.js';

export interface SentFrame {
  readonly payload: Uint8Array;
  readonly frame: Frame;
}

/** What a receiver hands over, if it finds a frame. */
export type Delivery = { readonly payload: Uint8Array; readonly crc: string } | undefined;

export type CodedScheme = Scheme<SentFrame, Delivery>;

/** An envelope is shaped between the chips, so fewer would fold its splatter into the band. */
export const SHAPED_SAMPLES_PER_CHIP = 4;

export function frameOptionsOf(link: Link): FrameOptions {
  const { sf, overlap, phaseLaw, codingRate, bandwidthHz, envelope } = link;
  return { sf, overlap, phaseLaw, codingRate, bandwidthHz, envelope };
}

/** Random bytes, through the real encoder. */
export function drawFrame(link: Link, random: Random): SentFrame {
  const payload = Uint8Array.from({ length: link.payloadBytes }, () => random.integer(256));
  return { payload, frame: buildFrame(payload, frameOptionsOf(link)) };
}

export function requireCodedSf({ sf }: Link): void {
  requireInteger('sf with a receiver', sf, MIN_SF, MAX_SF);
}

/** Errors are counted after decoding. A frame that was not found has all its symbols wrong. */
function score({ payload: sent, frame }: SentFrame, delivery: Delivery): FrameOutcome {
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

/**
 * A burst's mean power over that of its chirps alone, the rest being distortion. A limiter leaves
 * π/4 of its power in the chirps; the limited envelope's is measured on long bursts.
 */
const POWER_WITH_DISTORTION = { linear: 1, limited: 1.17, constant: 4 / Math.PI };

function throughput(link: Link): Throughput {
  const { meanPower, bitsPerChip } = seLoraThroughput(link);
  return { meanPower: meanPower * POWER_WITH_DISTORTION[link.envelope], bitsPerChip };
}

/** What the two receivers share. With the fade drawn first, they meet the same fade and payload. */
export const CODED_FRAMES = {
  throughput,
  score,
  frameChips: (link) => frameLayout(link.payloadBytes, frameOptionsOf(link)).totalChips,
  oversamples: true,
  fadesFirst: true,
} satisfies Partial<CodedScheme>;
