import {
  type ComplexBuffer,
  concatComplex,
  Random,
  requireFiniteSamples,
  viewComplex,
} from '@selora/dsp';
import { Chain, type ChainOptions } from './chain.js';
import { combineAntennas } from './combine-antennas.js';
import type { ChannelSpec } from './spec.js';
import type { Signal } from './stage.js';
import { STAGES } from './stages/index.js';
import { noise, runningNoise } from './stages/noise.js';

/** The antennas' weights are computed this often, and are a straight line in between. */
const WEIGHT_STEP_SAMPLES = 8;

/** Bounds the memory that the antennas' copies and their state take. */
const COMBINED_SAMPLES = 2 ** 14;

/** A chain with one output: several antennas are combined by their true gains, as a genie could. */
class Combined {
  readonly chain: Chain;
  #position = 0;

  constructor(spec: ChannelSpec, signal: Signal, options?: ChainOptions) {
    this.chain = new Chain(spec, signal, options);
  }

  push(chunk: ComplexBuffer): ComplexBuffer {
    requireFiniteSamples('the samples', chunk);
    return this.#combine(this.chain.push(concatComplex([chunk])));
  }

  flush(): ComplexBuffer {
    return this.#combine(this.chain.flush());
  }

  #combine(received: ComplexBuffer[]): ComplexBuffer {
    if (received.length === 1) return received[0];
    const parts: ComplexBuffer[] = [];
    for (let start = 0; start < received[0].re.length; start += COMBINED_SAMPLES) {
      const views = received.map((each) => viewComplex(each, start, start + COMBINED_SAMPLES));
      const lead = this.#position % WEIGHT_STEP_SAMPLES;
      const state = this.chain.state({
        startSample: this.#position - lead,
        sampleCount: lead + views[0].re.length,
        stepSamples: WEIGHT_STEP_SAMPLES,
      });
      parts.push(combineAntennas(views, state, this.#position).samples);
      this.#position += views[0].re.length;
    }
    return concatComplex(parts);
  }
}

/**
 * One signal through the stages that the spec asks for, in a new buffer. Several antennas are
 * combined by their true gains. For many signals, or for the channel's state, keep a {@link Chain}.
 */
export function impair(
  samples: ComplexBuffer,
  spec: ChannelSpec,
  signal: Signal,
  random: Random = new Random(1),
): ComplexBuffer {
  const combined = new Combined(spec, signal);
  combined.chain.reset(random);
  return concatComplex([combined.push(samples), combined.flush()]);
}

/** A channel for a stream of any length. */
export interface StreamChannel {
  /** Ask it what was drawn. */
  readonly chain: Chain;
  /** The impaired stream, in bounded memory. It can be run once. */
  run(input: AsyncIterable<ComplexBuffer> | Iterable<ComplexBuffer>): AsyncGenerator<ComplexBuffer>;
}

/** As {@link impair}, for a stream. For one seed, the noise is the same whatever else is asked for. */
export function createStreamChannel(spec: ChannelSpec, signal: Signal, seed = 1): StreamChannel {
  const stages = STAGES.map((kind) => (kind === noise ? runningNoise(new Random(seed, 1)) : kind));
  const combined = new Combined(spec, signal, { stages });
  combined.chain.reset(new Random(seed, 0));
  return {
    chain: combined.chain,
    async *run(input) {
      for await (const chunk of input) yield combined.push(chunk);
      yield combined.flush();
    },
  };
}
