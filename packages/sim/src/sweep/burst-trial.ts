import { Awgn, applyGain, CHANNEL_NAMES, drawGain, noisePowerFor } from '@selora/channel';
import { type Burst, createDetector, DETECTOR_NAMES, type Detector } from '@selora/detect';
import {
  burstChips,
  type ComplexBuffer,
  copyComplexInto,
  createComplexBuffer,
  type OverlapGrid,
  type Random,
} from '@selora/dsp';
import { countBits } from '@selora/dsp/internal';
import { Superposer } from '@selora/modem';
import type { BurstChannel, BurstChannelFactory, Plugins } from '../plugins.js';
import type { Scenario } from '../scenario/schema.js';
import type { FrameOutcome, Trial } from './trial.js';

/** The paper's experiment: K - 1 known symbols, then random ones, and a detector told the gain. */
export class BurstTrial implements Trial {
  readonly #grid: OverlapGrid;
  readonly #scenario: Scenario;
  readonly #plugins: Plugins;
  readonly #superposer: Superposer;
  readonly #channel: BurstChannel;
  readonly #detectors = new Map<string, Detector>();
  readonly #sent: Uint16Array;
  readonly #known: Uint16Array;
  readonly #burst: { -readonly [Key in keyof Burst]-?: Burst[Key] };
  readonly #outcome: FrameOutcome;

  constructor(grid: OverlapGrid, channel: string, scenario: Scenario, plugins: Plugins) {
    const { symbols } = scenario;
    this.#grid = grid;
    this.#scenario = scenario;
    this.#plugins = plugins;
    this.#superposer = new Superposer(grid);
    this.#channel = findChannel(channel, scenario, plugins)(grid);
    this.#known = new Uint16Array(grid.overlap - 1);
    this.#sent = new Uint16Array(this.#known.length + symbols);
    this.#burst = {
      samples: createComplexBuffer(burstChips(grid, this.#sent.length)),
      gain: { re: 1, im: 0 },
      known: this.#known,
      symbolCount: symbols,
      noisePower: 0,
    };
    this.#outcome = {
      lost: false,
      symbols,
      symbolErrors: 0,
      bits: symbols * grid.sf,
      bitErrors: 0,
    };
  }

  send(snrDb: number, restart: () => Random): void {
    const random = restart();
    const sent = this.#sent;
    const burst = this.#burst;
    for (let i = 0; i < sent.length; i++) sent[i] = random.uint32() >>> (32 - this.#grid.sf);
    for (let i = 0; i < this.#known.length; i++) this.#known[i] = sent[i];
    this.#superposer.superposeInto(sent, burst.samples);
    burst.noisePower = noisePowerFor(snrDb);
    burst.gain = this.#channel.apply(burst.samples, burst.noisePower, random);
    if (!Number.isFinite(burst.gain?.re + burst.gain?.im)) {
      throw new RangeError('a channel must return the gain, as { re, im }');
    }
  }

  receive(name: string): FrameOutcome {
    const decided = (this.#detectors.get(name) ?? this.#addDetector(name)).detect(this.#burst);
    const outcome = this.#outcome;
    if (decided?.length !== outcome.symbols) {
      throw new RangeError(
        `the detector ${name} must return ${outcome.symbols} symbols, got ${decided?.length}`,
      );
    }
    const lead = this.#known.length;
    outcome.symbolErrors = 0;
    outcome.bitErrors = 0;
    for (let i = 0; i < decided.length; i++) {
      if (decided[i] === this.#sent[lead + i]) continue;
      outcome.symbolErrors++;
      outcome.bitErrors += grayDistance(decided[i] & (this.#grid.chips - 1), this.#sent[lead + i]);
    }
    outcome.lost = outcome.symbolErrors > 0;
    return outcome;
  }

  #addDetector(name: string): Detector {
    const builtIn = DETECTOR_NAMES.find((each) => each === name);
    const detector = builtIn
      ? createDetector(builtIn, this.#grid, { effort: this.#scenario.effort })
      : onCopies(this.#plugins.detectors?.[name](this.#grid) as Detector, this.#burst.samples);
    this.#detectors.set(name, detector);
    return detector;
  }
}

/** Gives a plugin its own copy of each burst, so that it cannot change what other detectors see. */
function onCopies(detector: Detector, like: ComplexBuffer): Detector {
  const samples = createComplexBuffer(like.re.length);
  return {
    detect(burst) {
      copyComplexInto(burst.samples, samples);
      const known = Uint16Array.from(burst.known);
      return detector.detect({ ...burst, samples, known, gain: { ...burst.gain } });
    },
  };
}

function findChannel(name: string, scenario: Scenario, plugins: Plugins): BurstChannelFactory {
  const builtIn = CHANNEL_NAMES.find((each) => each === name);
  if (builtIn === undefined) return plugins.channels?.[name] as BurstChannelFactory;
  const noise = new Awgn();
  return () => ({
    apply(samples, noisePower, random) {
      const gain = drawGain(builtIn, random, scenario.ricianKDb);
      if (builtIn !== 'awgn') applyGain(samples, gain);
      noise.addInto(samples, noisePower, random);
      return gain;
    },
  });
}

/** How many bits differ between the Gray codes of two symbols. */
function grayDistance(a: number, b: number): number {
  return countBits(a ^ b ^ ((a ^ b) >>> 1));
}
