import type { ComplexBuffer, Random } from '@selora/dsp';
import { mixPlain } from '@selora/dsp/internal';
import { AddedBlocks } from './added-blocks.js';
import { type Effect, InPlaceStage } from './stage.js';

/** Short enough to waste little on a short burst. */
const BLOCK_SAMPLES = 1024;

/** Someone else's signal, at the centre of the band, as a function of time. */
export interface Source {
  draw?(random: Random): void;
  /** Adds its samples from `startSample` on to a block of zeros. */
  addInto(zeros: ComplexBuffer, startSample: number, amplitude: number): void;
}

/** Adds a source at a steady power. Every antenna hears the same one, at a phase of its own. */
export class Interference extends InPlaceStage {
  readonly #source: Source;
  readonly #power: number;
  readonly #blocks: AddedBlocks;
  #phaseTurns = 0;

  /** @param turnsPerSample How far above the centre it lies. */
  constructor(source: Source, power: number, turnsPerSample: number) {
    super();
    this.#source = source;
    this.#power = power;
    this.#blocks = new AddedBlocks(BLOCK_SAMPLES, (zeros, startSample) => {
      source.addInto(zeros, startSample, Math.sqrt(power));
      const phaseTurns = this.#phaseTurns + startSample * turnsPerSample;
      mixPlain(zeros, zeros, { phaseTurns, turnsPerSample, conjugate: false });
    });
  }

  override effect(): Effect {
    return { interferencePower: this.#power };
  }

  protected override draw(random: Random, shared: Random): void {
    this.#source.draw?.(shared);
    this.#phaseTurns = random.uniform();
  }

  protected change(chunk: ComplexBuffer, startSample: number): void {
    if (startSample === 0) this.#blocks.rewind();
    this.#blocks.addInto(chunk);
  }
}

/** Throws unless a signal that reaches `edgeHz` from the centre fits the sample rate. */
export function requireInBand(name: string, edgeHz: number, sampleRateHz: number): void {
  if (edgeHz > sampleRateHz / 2) {
    throw new RangeError(
      `the ${name} reaches ${edgeHz} Hz from the centre, which needs a sample rate of ${2 * edgeHz} Hz or more, got ${sampleRateHz}`,
    );
  }
}

/** 1 for a signal inside the channel; otherwise a power of two, from 4 up, that holds it. */
export function samplesPerChipToReach(edgeHz: number, bandwidthHz: number): number {
  const needed = (2 * edgeHz) / bandwidthHz;
  return needed <= 1 ? 1 : Math.max(4, 2 ** Math.ceil(Math.log2(needed)));
}
