import {
  Chain,
  type ChannelSpec,
  type ChannelState,
  checkChannelSpec,
  defaultChannel,
  type FadingName,
  noisePowerFor,
  type Signal,
  samplesPerChipFor,
} from '@selora/channel';
import {
  type Complex,
  type ComplexBuffer,
  createOverlapGrid,
  type Random,
  requireFiniteSamples,
} from '@selora/dsp';
import { quote } from '@selora/dsp/spelling';
import { meanGainPower, multiply, scaleAntenna } from './gains.js';
import type { Link } from './link.js';
import { type BurstChannel, entryOf, type Plugins } from './plugins.js';
import { RateChanger } from './rate-changer.js';
import type { Scheme } from './scheme.js';

/** A frame at the receiver, with the truth about what happened to it. `knowledge.ts` alone reads it. */
export interface Arrival {
  readonly antennas: readonly ComplexBuffer[];
  /** How many of their samples the frame would fill without echoes. */
  readonly frameSamples: number;
  /** In one sample. */
  readonly noisePower: number;
  /** The whole channel, if the link has no stage but block fading and noise. */
  readonly gain?: Complex;
  /** The whole channel, in the samples of `antennas`. It is new, and may be changed. */
  state(): ChannelState;
}

/** The state is tabulated this often. At 125 kHz, that follows 300 Hz of Doppler to -55 dB. */
const STATE_STEP_CHIPS = 8;
/** The part of a chirp's power, times √M, that lies outside the bandwidth and is filtered off. */
const OUT_OF_BAND = 0.2;

/** Where the signal is, and at what rate, on its way. */
function planMedium(link: Link, scheme: Scheme, plugins: Plugins) {
  const { bandwidthHz, stages, sf } = link;
  const factory = entryOf(plugins.channels, link.channel);
  const channel = factory ? defaultChannel(stages) : (link.channel as FadingName);
  const spec: ChannelSpec = { ...stages, channel };
  const receivedRate = scheme.samplesPerChip?.(link) ?? 1;
  const airRate = scheme.samplesPerChip ? receivedRate : samplesPerChipFor(spec, bandwidthHz);
  const { meanPower } = scheme.throughput(link);
  const signalAt = (samplesPerChip: number): Signal => ({
    sampleRateHz: samplesPerChip * bandwidthHz,
    bandwidthHz,
    meanPower,
    sf,
  });
  return { factory, spec, receivedRate, airRate, meanPower, signalAt };
}

/** Throws a RangeError if the link's stages make no sense together, or at its sample rate. */
export function checkMedium(link: Link, scheme: Scheme, plugins: Plugins): void {
  const { spec, airRate, signalAt } = planMedium(link, scheme, plugins);
  checkChannelSpec(spec, signalAt(airRate));
}

/**
 * All between transmitter and detector. The stages of the transmitter and the air run at the rate
 * that they need. Then comes the receiver's filter, and at its rate the noise, or a plugin's
 * channel, and the stages of the receiver.
 */
export class Medium {
  readonly sentSamplesPerChip: number;
  readonly #link: Link;
  readonly #plan: ReturnType<typeof planMedium>;
  readonly #isOneGain: boolean;
  readonly #interpolator: RateChanger | undefined;
  readonly #air: Chain;
  readonly #filter: RateChanger | undefined;
  readonly #plugin: BurstChannel | undefined;
  readonly #frontEnd: Chain;
  #snrDb = Number.NaN;
  #noisePower = 0;

  constructor(link: Link, scheme: Scheme, plugins: Plugins) {
    const plan = planMedium(link, scheme, plugins);
    const { factory, spec, airRate, receivedRate, signalAt } = plan;
    const { ricianKDb, nakagamiM, ...others } = link.stages;
    this.#link = link;
    this.#plan = plan;
    this.#isOneGain = Object.keys(others).length === 0;
    this.sentSamplesPerChip = scheme.oversamples || scheme.samplesPerChip ? airRate : 1;
    if (this.sentSamplesPerChip !== airRate) this.#interpolator = new RateChanger(1, airRate);
    if (airRate !== receivedRate) this.#filter = new RateChanger(airRate, receivedRate);
    this.#air = new Chain(spec, signalAt(airRate), { places: ['transmitter', 'air'] });
    const received = signalAt(receivedRate);
    this.#frontEnd = new Chain({ ...spec, antennas: 1 }, received, { places: ['receiver'] });
    this.#plugin = factory?.(createOverlapGrid(link), {
      parameters: { ...factory.parameters, ...link.parameters },
      bandwidthHz: received.bandwidthHz,
      sampleRateHz: received.sampleRateHz,
    });
    if (factory && typeof this.#plugin?.apply !== 'function') {
      throw new RangeError(
        `the channel ${link.channel} must be { apply }, got ${quote(this.#plugin)}`,
      );
    }
  }

  /** Draws the fade and the rest of what the next frame will meet, but for the noise. */
  draw(snrDb: number, random: Random): void {
    this.#air.reset(random);
    if (snrDb === this.#snrDb) return;
    this.#snrDb = snrDb;
    this.#noisePower = noisePowerFor(snrDb, { samplesPerChip: this.#plan.receivedRate });
    if (this.#plugin === undefined) this.#frontEnd.snrDb = snrDb;
  }

  /** Takes a frame to the receiver. Where it can, it changes the samples in place. */
  carry(sent: ComplexBuffer, random: Random): Arrival {
    const noisePower = this.#noisePower;
    const heard = this.#air.apply(this.#interpolator?.apply(sent) ?? sent);
    const frontEnd = this.#frontEnd;
    if (!this.#isOneGain) {
      // A converter's range allows for all that reaches it.
      const { interferencePower = 0 } = this.#air.state({ sampleCount: 0, stepSamples: 1 });
      frontEnd.meanPower =
        this.#plan.meanPower + interferencePower + (this.#plugin ? noisePower : 0);
    }
    const laterGains: Complex[] = [];
    const antennas = heard.map((unfiltered) => {
      const samples = this.#filter?.apply(unfiltered) ?? unfiltered;
      const pluginGain = this.#applyPlugin(samples, random);
      frontEnd.reset(random);
      const [received] = frontEnd.apply(samples);
      laterGains.push(this.#isOneGain ? pluginGain : multiply(pluginGain, frontEnd.gain()));
      return received;
    });
    const gain = this.#isOneGain ? multiply(this.#air.gain(), laterGains[0]) : undefined;
    const frameSamples = Math.ceil(
      sent.re.length * (this.#plan.receivedRate / this.sentSamplesPerChip),
    );
    const state = (): ChannelState => this.#state(heard[0].re.length, laterGains);
    return { antennas, frameSamples, noisePower, gain, state };
  }

  #applyPlugin(samples: ComplexBuffer, random: Random): Complex {
    if (this.#plugin === undefined) return { re: 1, im: 0 };
    const name = this.#link.channel;
    const gain = this.#plugin.apply(samples, this.#noisePower, random);
    if (!Number.isFinite(gain?.re + gain?.im)) {
      const got = gain instanceof Object ? `{ re: ${gain.re}, im: ${gain.im} }` : quote(gain);
      throw new RangeError(`a channel must return the gain, as { re, im }: ${name} gave ${got}`);
    }
    requireFiniteSamples(`the output of the channel ${name}`, samples);
    return gain;
  }

  #state(airSamples: number, laterGains: readonly Complex[]): ChannelState {
    const { airRate, receivedRate, meanPower } = this.#plan;
    const toReceived = receivedRate / airRate;
    const air = this.#air.state({
      sampleCount: airSamples,
      stepSamples: STATE_STEP_CHIPS * airRate,
    });
    const frontEnd = this.#frontEnd.state({ sampleCount: 0, stepSamples: 1 });
    for (const [antenna, gain] of laterGains.entries()) scaleAntenna(air, antenna, gain);
    const filteredOff = this.#filter ? (OUT_OF_BAND * meanPower) / 2 ** (this.#link.sf / 2) : 0;
    return {
      ...air,
      delaysSamples: air.delaysSamples.map((delay) => delay * toReceived),
      stepSamples: air.stepSamples * toReceived,
      noisePower: this.#noisePower,
      distortionPower:
        air.distortionPower + frontEnd.distortionPower + filteredOff * meanGainPower(air),
    };
  }
}
