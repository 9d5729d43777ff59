import { concatComplex, createComplexBuffer, meanPower, Random, viewComplex } from '@selora/dsp';
import { describe, expect, it } from 'vitest';
import { CHANNEL_SETTINGS as INLINED } from '../dist/settings-entry.js';
import {
  Awgn,
  applyGain,
  CHANNEL_SETTINGS,
  Chain,
  Channel,
  combineAntennas,
  createStreamChannel,
  drawGain,
  impair,
  noisePowerFor,
  samplesPerChipFor,
} from '../src/index.js';
import { BAND, correlation, largestDifference, mean, ones, power, tone } from './signals.js';

const SPECS = [
  { amplifier: 'rapp', backoffDb: 1, rappSmoothness: 3 },
  { amplifier: 'saleh' },
  { delaySamples: 7.3, clockPpm: 900 },
  { multipath: 'cost207-ht' },
  { multipath: 'tdl-a', delaySpreadNs: 1000, dopplerHz: 300, channel: 'rician', ricianKDb: 3 },
  { multipath: [{ delayNs: 3e5, powerDb: 0, phaseDeg: 30 }] },
  { channel: 'nakagami', nakagamiM: 0.7 },
  { dopplerHz: 80 },
  { cfoHz: 1234 },
  { driftHzPerSecond: 4000 },
  { linewidthHz: 100, phaseNoiseDbcHz: -80, phaseNoiseCornerHz: 1e4 },
  { interfererSirDb: 3, interfererSf: 8, interfererOffsetHz: 1e5, interfererBandwidthHz: 25e4 },
  { interfererSirDb: 3, interfererTraffic: 'symbols' },
  { toneSirDb: 0, toneOffsetHz: -2e4 },
  { snrDb: 0 },
  { iqGainDb: 1, iqPhaseDeg: 5 },
  { clipLevel: 0.5 },
  { adcBits: 4, adcHeadroomDb: 6 },
  { antennas: 3, multipath: 'etu', dopplerHz: 70, linewidthHz: 9, toneSirDb: 9, snrDb: 9 },
];

const input = (): ReturnType<typeof tone> => tone(3001, (n) => 0.07 * n);

function pieces(samples, random) {
  const parts = [];
  for (let start = 0, end = 0; start < samples.re.length; start = end) {
    end = start + random.integer(random.integer(2) ? 4 : 300);
    parts.push(viewComplex(samples, start, end));
  }
  return parts;
}

it('tries every setting here, and lists them alike in the light entry', () => {
  const tried = new Set(SPECS.flatMap(Object.keys));
  expect(CHANNEL_SETTINGS.filter(({ key }) => !tried.has(key))).toEqual([]);
  expect(new Set(CHANNEL_SETTINGS.map(({ flag }) => flag)).size).toBe(CHANNEL_SETTINGS.length);
  expect(INLINED).toEqual(CHANNEL_SETTINGS);
});

describe.each(SPECS)('%j', (spec) => {
  const chain = new Chain(spec, BAND);
  const run = (seed) => {
    chain.reset(new Random(seed));
    return chain.apply(input());
  };

  it('depends on the seed, and not on the cuts or on earlier signals', () => {
    const whole = run(1);
    expect(largestDifference(input(), whole[0])).toBeGreaterThan(0.01);
    run(2);
    chain.push(ones(55));
    chain.reset(new Random(1));
    const parts = pieces(input(), new Random(3)).map((part) => chain.push(part));
    parts.push(chain.flush());
    for (const [antenna, expected] of whole.entries()) {
      const joined = concatComplex(parts.map((part) => part[antenna]));
      expect(joined.re).toHaveLength(expected.re.length);
      expect(largestDifference(joined, expected)).toBeLessThan(2e-7);
    }
  });

  it('gives the next signal the same channel', () => {
    chain.snrDb = Number.POSITIVE_INFINITY;
    const first = run(4);
    expect(chain.apply(input())).toEqual(first);
  });
});

describe('a flat chain', () => {
  it.each(['awgn', 'rayleigh', 'rician'])('on %s is a gain and then noise, in place', (channel) => {
    const [random, expected] = [new Random(5), input()];
    const gain = drawGain(channel, random);
    applyGain(expected, gain);
    new Awgn().addInto(expected, noisePowerFor(3, { samplesPerChip: 4 }), random);
    const [chain, samples] = [new Chain({ channel, snrDb: 3 }, BAND), input()];
    chain.reset(new Random(5));
    expect(chain.apply(samples)[0]).toBe(samples);
    expect(largestDifference(samples, expected)).toBe(0);
    expect([chain.isFlat, chain.gain()]).toEqual([true, gain]);
    expect(chain.state({ sampleCount: 3001, stepSamples: 8 }).taps.shape).toEqual([1, 1, 1, 2]);
  });

  it('streams what Channel gives for the same seed', async () => {
    const spec = { delaySamples: 2.5, cfoHz: 900, snrDb: 4, clipLevel: 2 };
    const gain = drawGain('rician', new Random(6, 0));
    const expected = new Channel({ ...BAND, ...spec, gain }, new Random(6, 1)).apply(input());
    const parts = [];
    const stream = createStreamChannel({ ...spec, channel: 'rician' }, BAND, 6);
    for await (const part of stream.run([input()])) parts.push(part);
    expect(concatComplex(parts)).toEqual(expected);
  });
});

it('has a state from which the output can be rebuilt', () => {
  const spec = { delaySamples: 3.4, multipath: 'cost207-ht', dopplerHz: 200, antennas: 2 };
  const chain = new Chain({ ...spec, driftHzPerSecond: 1e5, linewidthHz: 50 }, BAND);
  chain.reset(new Random(7));
  const received = chain.apply(input());
  const { taps, delaysSamples } = chain.state({ sampleCount: 3001, stepSamples: 100 });
  expect([chain.isFlat, taps.shape]).toEqual([false, [2, 6, 32, 2]]);
  for (const [antenna, { re, im }] of received.entries()) {
    for (let time = 1; time < 29; time++) {
      const rest = { re: re[100 * time], im: im[100 * time] };
      for (const [path, delay] of delaysSamples.entries()) {
        const radians = 2 * Math.PI * 0.07 * (100 * time - delay);
        const [a, b] = [0, 1].map((part) => taps.get(antenna, path, time, part));
        rest.re -= a * Math.cos(radians) - b * Math.sin(radians);
        rest.im -= a * Math.sin(radians) + b * Math.cos(radians);
      }
      expect(Math.sqrt(power(rest))).toBeLessThan(1e-3);
    }
  }
});

describe('several antennas', () => {
  it('combine to a gamma-distributed gain, in the noise of one', () => {
    const chain = new Chain({ channel: 'rayleigh', antennas: 4, snrDb: 6.0206 }, BAND);
    const random = new Random(8);
    const trials = Array.from({ length: 3000 }, () => {
      chain.reset(random);
      const received = chain.apply(ones(8));
      const span = { sampleCount: 8, stepSamples: 8 };
      const { samples, state } = combineAntennas(received, chain.state(span));
      const gain = state.taps.get(0, 0, 0, 0);
      return {
        power: gain ** 2,
        noise: meanPower({ ...samples, re: samples.re.map((x) => x - gain) }),
      };
    });
    expect(mean(trials.map((trial) => trial.power))).toBeCloseTo(4, 0.7);
    expect(mean(trials.map((trial) => (trial.power - 4) ** 2))).toBeCloseTo(4, 0.1);
    expect(mean(trials.map((trial) => trial.noise))).toBeCloseTo(1, 1.3);
  });

  it('follow a fade as they are combined, however the stream is cut', async () => {
    const spec = { dopplerHz: 300, antennas: 2 };
    const parts = [];
    const stream = createStreamChannel(spec, BAND, 9);
    for await (const part of stream.run(pieces(ones(5000), new Random(1)))) parts.push(part);
    const whole = impair(ones(5000), spec, BAND, new Random(9, 0));
    expect(concatComplex(parts)).toEqual(whole);
    for (const n of [0, 1234, 4999]) {
      const norm = Math.sqrt(power(stream.chain.gain(0, n)) + power(stream.chain.gain(1, n)));
      expect(Math.hypot(whole.re[n] - norm, whole.im[n])).toBeLessThan(2e-3);
    }
  });

  it('hear one interferer, each at its own phase', () => {
    const chain = new Chain({ interfererSirDb: 0, antennas: 2 }, BAND);
    const [first, second] = chain.apply(createComplexBuffer(4000));
    expect(power(correlation(first, second))).toBeCloseTo(1, 4);
    expect(largestDifference(first, second)).toBeGreaterThan(0.1);
  });
});

it.each([
  [{ channel: 'rayleigh', dopplerHz: 5 }, 1],
  [{ multipath: [{ delayNs: 8000, powerDb: 0 }] }, 1],
  [{ multipath: 'epa' }, 4],
  [{ amplifier: 'rapp' }, 4],
  [{ interfererSirDb: 0, interfererOffsetHz: -2e5 }, 8],
])('%j needs %i samples a chip', (spec, samplesPerChip) => {
  expect(samplesPerChipFor(spec, 125_000)).toBe(samplesPerChip);
});

it.each([
  [{ doppler: 40 }, /did you mean dopplerHz/],
  [{ dopplerHz: '40' }, /from 0 to 100000 Hz, got "40"/],
  [{ dopplerHz: 40, channel: 'awgn' }, /needs the channel rayleigh or rician/],
  [{ dopplerHz: 40, channel: 'nakagami' }, /needs the channel rayleigh or rician/],
  [{ nakagamiM: 2 }, /needs channel \(--channel\) to be nakagami/],
  [{ backoffDb: 3 }, /needs amplifier/],
  [{ amplifier: 'saleh', rappSmoothness: 3 }, /to be rapp/],
  [{ amplifier: 'rapp' }, /500000 Hz or more/],
  [{ multipath: 'town' }, /one of epa, .* or a list of taps/],
  [{ multipath: [] }, /1 to 256 taps/],
  [{ multipath: [{ delay: 1, powerDb: 0 }] }, /tap 1 must be/],
  [{ multipath: [{ delayNs: 5, powerDb: 0 }], delaySpreadNs: 9 }, /cannot have a spread/],
  [{ interfererSirDb: 0, interfererOffsetHz: 1e5 }, /sample rate of 325000 Hz/],
  [{ adcBits: 8, adcHeadroomDb: 3, clipLevel: 1 }, /give one/],
  [{ antennas: 1.5 }, /an integer from 1 to 64/],
])('refuses %j', (spec, message) => {
  expect(() => new Chain(spec, { ...BAND, sampleRateHz: 250_000 })).toThrow(message);
});
