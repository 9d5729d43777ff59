import {
  createOverlapGrid,
  MAX_SF,
  MIN_SF,
  type PhaseLaw,
  requireInteger,
  requireOneOf,
  requireOptions,
  requirePositive,
  requireSwitch,
} from '@selora/dsp';
import { CODING_KEYS, type Coding, lowSfFormOf, needsLdro, requireCoding } from './coding.js';
import { ENVELOPES, type Envelope } from './envelope/levels.js';

/** Everything about a frame but its payload. */
export interface FrameSettings extends Coding {
  readonly bandwidthHz: number;
  /** K: how many payload chirps start in one symbol time, 1 to 64. 1 is standard LoRa. */
  readonly overlap: number;
  readonly phaseLaw: PhaseLaw;
  readonly syncWord: number;
  /** How many plain up-chirps open the frame, 6 to 65535. */
  readonly preambleLength: number;
  /** Conjugates the whole frame, as LoRaWAN downlinks do. */
  readonly invertIq: boolean;
  /** What is done about the peaks of overlapped chirps; `linear`, which is nothing, if left out. */
  readonly envelope?: Envelope;
}

/**
 * The defaults are a standard frame at 125 kHz and rate 4/5, with a header, a CRC, sync word 0x12,
 * a preamble of 8 (12 in the SX126x form of SF5 and SF6), and LDRO where it is customary.
 */
export type FrameOptions = Pick<FrameSettings, 'sf'> & Partial<FrameSettings>;

const FRAME_OPTIONS = [
  ...CODING_KEYS,
  'bandwidthHz',
  'overlap',
  'phaseLaw',
  'syncWord',
  'preambleLength',
  'invertIq',
  'envelope',
] as const;

/** The customary defaults. */
const PREAMBLE = 8;
const PRIVATE_SYNC_WORD = 0x12;

/** The range of a chip's register. */
const MIN_PREAMBLE = 6;
const MAX_PREAMBLE = 0xffff;

/** What Semtech's gateways send and expect at SF5 and SF6. */
const SX126X_PREAMBLE = 12;

/** Fills in the defaults, and throws a RangeError for a setting out of range. */
export function frameSettings(options: FrameOptions): FrameSettings {
  requireOptions('a frame', options, FRAME_OPTIONS);
  const { sf, bandwidthHz = 125_000, codingRate = '4/5', implicitHeader = false } = options;
  requireInteger('sf', sf, MIN_SF, MAX_SF);
  requirePositive('bandwidth in hertz', bandwidthHz);
  const { crc = true, ldro = needsLdro(sf, bandwidthHz), invertIq = false } = options;
  const common = { sf, codingRate, implicitHeader, crc, ldro };
  const asked = { ...common, lowSfForm: options.lowSfForm };
  requireCoding(asked);
  const isSx126x = lowSfFormOf(asked) === 'sx126x';
  const coding: Coding = isSx126x ? { ...common, ldro: false, lowSfForm: 'sx126x' } : common;
  const { syncWord = PRIVATE_SYNC_WORD, preambleLength = isSx126x ? SX126X_PREAMBLE : PREAMBLE } =
    options;
  requireSwitch('invertIq', invertIq);
  requireInteger('sync word', syncWord, 0, 0xff);
  requireInteger('preamble length', preambleLength, MIN_PREAMBLE, MAX_PREAMBLE);
  const { overlap, phaseLaw } = createOverlapGrid(options);
  const { envelope = 'linear' } = options;
  requireOneOf('envelope', envelope, ENVELOPES);
  const shape = { overlap, phaseLaw, ...(envelope !== 'linear' && { envelope }) };
  return { ...coding, bandwidthHz, ...shape, syncWord, preambleLength, invertIq };
}
