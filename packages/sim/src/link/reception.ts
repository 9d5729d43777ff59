import { type ChannelState, combineAntennas } from '@selora/channel';
import { Equaliser } from '@selora/detect';
import {
  type ComplexBuffer,
  concatComplex,
  createComplexBuffer,
  createOverlapGrid,
  viewComplex,
} from '@selora/dsp';
import type { Reception } from './scheme.js';

type Faded = NonNullable<Reception['faded']>;

/** Brings some antennas' samples, and what is said of their channel, to the form that detectors read. */
export class ReceptionMaker {
  readonly #sf: number;
  readonly #meanPower: number;
  #equaliser: Equaliser | undefined;

  constructor(sf: number, meanPower: number) {
    this.#sf = sf;
    this.#meanPower = meanPower;
  }

  /** @param state In chips, as the samples are. */
  make(
    antennas: readonly ComplexBuffer[],
    state: ChannelState,
    frameChips: number,
    known: ArrayLike<number>,
  ): Reception {
    const [, paths, times] = state.taps.shape;
    const noisePower = state.noisePower + state.distortionPower;
    if (paths === 1 && times === 1 && state.delaysSamples[0] === 0) {
      const { samples, state: combined } = combineAntennas(antennas, state);
      const gain = { re: combined.taps.get(0, 0, 0, 0), im: combined.taps.get(0, 0, 0, 1) };
      return { samples: viewComplex(samples, 0, frameChips), gain, known, noisePower };
    }
    const faded: Faded = {
      antennas: antennas.map((samples, i) => ({ samples, paths: pathsOf(state, i) })),
      gainStepChips: state.stepSamples,
      noisePower,
    };
    // Made on demand, since a detector that reads `faded` has no use for it.
    let equalised: Pick<Reception, 'samples' | 'noisePower'> | undefined;
    const equalise = () => (equalised ??= this.#equalise(faded, frameChips));
    return {
      faded,
      known,
      gain: { re: 1, im: 0 },
      get samples() {
        return equalise().samples;
      },
      get noisePower() {
        return equalise().noisePower;
      },
    };
  }

  /** The linear MMSE equaliser, which needs no more of the waveform than its power. */
  #equalise(faded: Faded, frameChips: number): Pick<Reception, 'samples' | 'noisePower'> {
    this.#equaliser ??= new Equaliser(createOverlapGrid({ sf: this.#sf }));
    const { chips } = this.#equaliser.grid;
    const antennas = faded.antennas.map(({ samples, paths }) => ({
      samples: concatComplex([samples, createComplexBuffer(chips)]),
      paths,
    }));
    const burst = { ...faded, antennas, known: [], symbolCount: Math.ceil(frameChips / chips) };
    const { samples, noisePower } = this.#equaliser.equalise(burst, [], this.#meanPower);
    return { samples: viewComplex(samples, 0, frameChips), noisePower };
  }
}

function pathsOf(state: ChannelState, antenna: number): Faded['antennas'][number]['paths'] {
  const [, , times] = state.taps.shape;
  return Array.from(state.delaysSamples, (delayChips, path) => {
    const gains = createComplexBuffer(times);
    for (let time = 0; time < times; time++) {
      gains.re[time] = state.taps.get(antenna, path, time, 0);
      gains.im[time] = state.taps.get(antenna, path, time, 1);
    }
    return { delayChips, gains };
  });
}
