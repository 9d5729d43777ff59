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
import type { Complex, ComplexBuffer, Random } from '@selora/dsp';
import { Fades } from '../fades.js';
import { meanGainPower, multiply, scaleAntenna } from '../gains.js';
import type { Link } from '../link.js';
import { type BurstChannel, entryOf, type Plugins } from '../plugins.js';
import { RateChanger } from '../rate-changer.js';
import type { Scheme } from '../scheme.js';
import type { Arrival, Medium } from './medium.js';
import { createPluginChannel } from './plugin-channel.js';

/** A frame is held whole, and these take 1 GB. */
const MAX_FRAME_SAMPLES = 2 ** 27;
/** The state is tabulated this often. At 125 kHz, that follows 300 Hz of Doppler to -55 dB. */
const STATE_STEP_CHIPS = 8;
/**
 * The receiver's filter passes this many bandwidths. A filter of one would cut the skirts of every
 * chirp, and cost 0.2 dB at SF7 that no stage had caused.
 */
const FILTER_BANDWIDTHS = 1.2;
/** The part of a chirp's power, times √M, in those skirts. Between chips, a sinc misplaces it. */
const OUT_OF_BAND = 0.2;

/** Where the signal is, and at what rate, on its way. */
function planMedium(link: Link, scheme: Scheme, plugins: Plugins) {
  const { bandwidthHz, stages, sf } = link;
  const isPlugin = entryOf(plugins.channels, link.channel) !== undefined;
  const channel = isPlugin ? defaultChannel(stages) : (link.channel as FadingName);
  const spec: ChannelSpec = { ...stages, channel };
  const receivedRate = scheme.samplesPerChip?.(link) ?? 1;
  const shaping = scheme.shaping?.(link) ?? { samplesPerChip: 1, distortionPower: 0 };
  const neededRate = Math.max(shaping.samplesPerChip, samplesPerChipFor(spec, bandwidthHz));
  const airRate = scheme.samplesPerChip ? receivedRate : neededRate;
  const { meanPower } = scheme.throughput(link);
  const signalAt = (samplesPerChip: number): Signal => ({
    sampleRateHz: samplesPerChip * bandwidthHz,
    bandwidthHz,
    meanPower,
    sf,
  });
  return { spec, receivedRate, airRate, meanPower, shaping, signalAt };
}

/** Throws a RangeError if the link's stages make no sense together, or at its rate and length. */
export function checkMedium(link: Link, scheme: Scheme, plugins: Plugins): void {
  const { spec, airRate, signalAt } = planMedium(link, scheme, plugins);
  checkChannelSpec(spec, signalAt(airRate));
  const chips = scheme.frameChips?.(link) ?? link.frameSymbols * 2 ** link.sf;
  const samples = Math.ceil(chips * airRate) * (spec.antennas ?? 1);
  if (samples > MAX_FRAME_SAMPLES) {
    throw new RangeError(
      `a frame would take ${samples} samples at all its antennas, and the limit is ${MAX_FRAME_SAMPLES}: shorten it`,
    );
  }
}

/**
 * Any stages. Those of the transmitter and the air run at the rate that they need. Then comes the
 * receiver's filter, and at its rate the noise, or a plugin's channel, and the receiver's stages.
 */
export class ChainMedium implements Medium {
  readonly sentSamplesPerChip: number;
  readonly #link: Link;
  readonly #plan: ReturnType<typeof planMedium>;
  readonly #interpolator: RateChanger | undefined;
  readonly #air: Chain;
  readonly #fades: Fades;
  readonly #filter: RateChanger | undefined;
  readonly #plugin: BurstChannel | undefined;
  readonly #frontEnd: Chain;
  #snrDb = Number.NaN;
  #noisePower = 0;

  constructor(link: Link, scheme: Scheme, plugins: Plugins) {
    const plan = planMedium(link, scheme, plugins);
    const { spec, airRate, receivedRate, signalAt } = plan;
    this.#link = link;
    this.#plan = plan;
    this.#fades = new Fades(link);
    this.sentSamplesPerChip = scheme.oversamples || scheme.samplesPerChip ? airRate : 1;
    if (this.sentSamplesPerChip !== airRate) this.#interpolator = new RateChanger(1, airRate);
    if (airRate !== receivedRate) {
      this.#filter = new RateChanger(airRate, receivedRate, FILTER_BANDWIDTHS);
    }
    this.#air = new Chain(spec, signalAt(airRate), { places: ['transmitter', 'air'] });
    const received = signalAt(receivedRate);
    this.#frontEnd = new Chain({ ...spec, antennas: 1 }, received, { places: ['receiver'] });
    this.#plugin = createPluginChannel(link, plugins, receivedRate);
  }

  draw(snrDb: number, random: Random, fadeQuantile?: number): void {
    this.#air.reset(random);
    if (fadeQuantile !== undefined) {
      this.#air.setFadingGains(this.#fades.drawGains(fadeQuantile, random));
    }
    if (snrDb === this.#snrDb) return;
    this.#snrDb = snrDb;
    this.#noisePower = noisePowerFor(snrDb, { samplesPerChip: this.#plan.receivedRate });
    if (this.#plugin === undefined) this.#frontEnd.snrDb = snrDb;
  }

  carry(sent: ComplexBuffer, random: Random): Arrival {
    const { meanPower, receivedRate } = this.#plan;
    const [frontEnd, plugin] = [this.#frontEnd, this.#plugin];
    const heard = this.#air.apply(this.#interpolator?.apply(sent) ?? sent);
    // A converter's range allows for all that reaches it.
    const { interferencePower = 0 } = this.#air.state({ sampleCount: 0, stepSamples: 1 });
    frontEnd.meanPower = meanPower + interferencePower + (plugin ? this.#noisePower : 0);
    const laterGains: Complex[] = [];
    const antennas = heard.map((unfiltered) => {
      const samples = this.#filter?.apply(unfiltered) ?? unfiltered;
      const pluginGain = plugin?.apply(samples, this.#noisePower, random) ?? { re: 1, im: 0 };
      frontEnd.reset(random);
      const [received] = frontEnd.apply(samples);
      laterGains.push(multiply(pluginGain, frontEnd.gain()));
      return received;
    });
    return {
      antennas,
      frameSamples: Math.ceil(sent.re.length * (receivedRate / this.sentSamplesPerChip)),
      state: () => this.#state(heard[0].re.length, laterGains),
    };
  }

  #state(airSamples: number, laterGains: readonly Complex[]): ChannelState {
    const { airRate, receivedRate, meanPower, shaping } = this.#plan;
    const toReceived = receivedRate / airRate;
    const air = this.#air.state({
      sampleCount: airSamples,
      stepSamples: STATE_STEP_CHIPS * airRate,
    });
    const frontEnd = this.#frontEnd.state({ sampleCount: 0, stepSamples: 1 });
    for (const [antenna, gain] of laterGains.entries()) scaleAntenna(air, antenna, gain);
    const delaysSamples = air.delaysSamples.map((delay) => delay * toReceived);
    const isBetweenChips = !delaysSamples.every(Number.isInteger);
    const misplaced = isBetweenChips ? (OUT_OF_BAND * meanPower) / 2 ** (this.#link.sf / 2) : 0;
    return {
      ...air,
      delaysSamples,
      stepSamples: air.stepSamples * toReceived,
      noisePower: this.#noisePower,
      distortionPower:
        air.distortionPower +
        frontEnd.distortionPower +
        (misplaced + shaping.distortionPower) * meanGainPower(air),
    };
  }
}
