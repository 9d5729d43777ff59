import { createComplexBuffer, meanPower, Random } from '@selora/dsp';
import { describe, expect, it } from 'vitest';
import { Chain, impair } from '../src/index.js';
import { BAND, correlation, decibels, gaussian, mean, ones, power, tone } from './signals.js';

describe('an amplifier', () => {
  const respond = (amplitude, spec, meanPower = 1) => {
    const { re, im } = impair(
      tone(1, () => 0, amplitude),
      spec,
      { ...BAND, meanPower },
    );
    return { amplitude: Math.hypot(re[0], im[0]), radians: Math.atan2(im[0], re[0]) };
  };

  it.each([0, 0.1, 1, 2, 30])("follows Rapp's curve at %f", (r) => {
    const spec = { amplifier: 'rapp', rappSmoothness: 3, backoffDb: decibels(2) };
    const { amplitude, radians } = respond(r, spec, 2);
    expect(amplitude).toBeCloseTo(r / (1 + (r / 2) ** 6) ** (1 / 6), 6);
    expect(radians).toBe(0);
  });

  it.each([0.1, 0.932, 2])("follows Saleh's curves at %f", (r) => {
    const { amplitude, radians } = respond(r, { amplifier: 'saleh' }, 1 / 1.1517);
    expect(2.1587 * amplitude).toBeCloseTo((2.1587 * r) / (1 + 1.1517 * r * r), 6);
    expect(radians).toBeCloseTo((4.0033 * r * r) / (1 + 9.104 * r * r), 6);
  });

  it("reports Bussgang's gain and distortion for a hard limiter on Gaussian samples", () => {
    const chain = new Chain({ amplifier: 'rapp', rappSmoothness: 1000 }, BAND);
    chain.apply(gaussian(100_000));
    const erfcOfOne = 0.157299;
    const gain = 1 - Math.exp(-1) + (Math.sqrt(Math.PI) / 2) * erfcOfOne;
    expect(chain.gain().re).toBeCloseTo(gain, 2);
    const { distortionPower } = chain.state({ sampleCount: 1, stepSamples: 1 });
    expect(distortionPower).toBeCloseTo(1 - Math.exp(-1) - gain * gain, 2.5);
  });
});

describe('phase noise', () => {
  it.each([10, 100])('of a free oscillator correlates by exp(-π Δν τ) at a lag of %i', (lag) => {
    const output = impair(ones(300_000), { linewidthHz: 1000 }, BAND, new Random(1));
    const exact = Math.exp((-Math.PI * 1000 * lag) / BAND.sampleRateHz);
    expect(correlation(output, output, lag).re / exact).toBeCloseTo(1, 1.1);
  });

  it('of a synthesiser has the variance π L₀ fp, and its corner', () => {
    const { im } = impair(ones(100_000), { phaseNoiseDbcHz: -103 }, BAND, new Random(1));
    const radians = { re: im, im: new Float32Array(im.length) };
    expect((Math.sqrt(meanPower(radians)) * 180) / Math.PI).toBeCloseTo(0.227, 2);
    const pole = correlation(radians, radians, 1).re / meanPower(radians);
    expect(pole).toBeCloseTo(Math.exp((-2 * Math.PI * 100) / 500), 1.7);
  });
});

it.each([
  [20 * Math.log10(1.002), 0.2],
  [0.5, 3],
  [-2, -20],
])(
  'IQ imbalance of %f dB and %f degrees has the image of the closed form',
  (iqGainDb, iqPhaseDeg) => {
    const output = impair(
      tone(1000, (n) => 0.1 * n),
      { iqGainDb, iqPhaseDeg },
      BAND,
    );
    const [wanted, image] = [0.1, -0.1].map((f) =>
      power(
        correlation(
          output,
          tone(1000, (n) => f * n),
        ),
      ),
    );
    const [g, cos] = [10 ** (iqGainDb / 20), Math.cos((iqPhaseDeg * Math.PI) / 180)];
    const exact = (1 + 2 * g * cos + g * g) / (1 - 2 * g * cos + g * g);
    expect(decibels(wanted / image)).toBeCloseTo(decibels(exact), 2);
  },
);

describe('a converter', () => {
  it.each([6, 8, 12])('of %i bits gives a full-scale tone 6.02 dB a bit and 1.76', (adcBits) => {
    const chain = new Chain({ adcBits, clipLevel: 1 }, BAND);
    chain.apply(tone(20_000, (n) => n / Math.E / 3));
    const { distortionPower } = chain.state({ sampleCount: 1, stepSamples: 1 });
    expect(Math.abs(-decibels(distortionPower) - (6.02 * adcBits + 1.76))).toBeLessThan(0.4);
  });

  it('sets its range by the signal, the noise and the interferers', () => {
    const spec = { adcBits: 1, adcHeadroomDb: decibels(4), snrDb: 0, toneSirDb: decibels(1 / 3) };
    const { re } = impair(createComplexBuffer(100), spec, BAND);
    expect(new Set(re).size).toBe(2);
    expect(mean([...re].map(Math.abs))).toBeCloseTo(Math.sqrt((1 + 4 + 3) / 2), 5);
  });
});
