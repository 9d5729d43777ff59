import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Awgn, applyGain } from '@selora/channel';
import { describe, expect, test, vi } from 'vitest';
import { averageOverFading, settingsOf, simulate, theoryOf, theorySer } from '../dist/index.js';
import { reproducePaper, simulateOnThreads } from '../dist/node/index.js';

describe("a plugin's channel", () => {
  const contexts = [];
  const weak = (_grid, context) => {
    const noise = new Awgn();
    const gain = { re: 10 ** (-context.parameters.lossDb / 20), im: 0 };
    contexts.push(context);
    return {
      apply(samples, noisePower, random) {
        applyGain(samples, gain);
        noise.addInto(samples, noisePower, random);
        return gain;
      },
    };
  };
  weak.parameters = { lossDb: 0, kind: 'Plain' };
  const plugins = { channels: { weak } };

  test.each([{}, { receiver: 'perfect' }, { receiver: 'full' }, { antennas: 2, adcBits: 8 }])(
    'takes swept parameters, with %j',
    async (more) => {
      const study = {
        ...more,
        channel: 'weak',
        parameters: { lossDb: '0,30' },
        snrDb: 0,
        maxFrames: 2,
      };
      expect((await simulate(study, { plugins })).points).toMatchObject([
        { 'param.lossDb': 0, fer: 0 },
        { 'param.lossDb': 30, fer: 1 },
      ]);
      expect(contexts.at(-1)).toEqual({
        parameters: { lossDb: 30, kind: 'Plain' },
        bandwidthHz: 125e3,
        sampleRateHz: more.receiver === 'full' ? 500e3 : 125e3,
      });
    },
  );

  test('refuses a parameter that it does not declare', async () => {
    const run = simulate({ channel: 'weak', parameters: { losDb: 1 } }, { plugins });
    await expect(run).rejects.toThrow('did you mean "lossDb"');
  });

  test('may be called nakagami, and then has no theory', async () => {
    const study = { channel: 'nakagami', snrDb: 0, maxFrames: 1 };
    const theory = ({ scenario, points }) => theoryOf(settingsOf(scenario, points[0]));
    const own = await simulate(
      { ...study, parameters: { lossDb: 40 } },
      { plugins: { channels: { nakagami: weak } } },
    );
    expect([own.points[0].fer, theory(own)]).toEqual([1, undefined]);
    expect(theory(await simulate(study))).toMatchObject({ nakagamiM: 2 });
  });

  test.each([
    [
      (samples) => samples.im.fill(Number.NaN, 7) && { re: 1, im: 0 },
      'the output of the channel bad must be finite, but sample 7 is NaN',
    ],
    [() => ({ re: Number.NaN, im: 0 }), 'bad gave { re: NaN, im: 0 }'],
    [() => undefined, 'must return the gain, as { re, im }: bad gave nothing'],
  ])('is named when its answer is no number: %#', async (apply, message) => {
    const run = simulate(
      { channel: 'bad', snrDb: 0 },
      { plugins: { channels: { bad: () => ({ apply }) } } },
    );
    await expect(run).rejects.toThrow(message);
  });
});

test.each([-1, 128, 1.5, Number.NaN])(
  "a plugin's symbol of %d is an error that names it",
  async (symbol) => {
    const odd = () => ({ detect: ({ symbolCount }) => new Array(symbolCount).fill(symbol) });
    await expect(
      simulate({ detector: 'odd', snrDb: 0 }, { plugins: { detectors: { odd } } }),
    ).rejects.toThrow(`the detector odd must hold integers from 0 to 127, got ${symbol}`);
  },
);

test("a result has its backend, and the hash of its plugin's file", async () => {
  const pluginModule = new URL('./fixtures/plugin.mjs', import.meta.url);
  const options = { pluginModule, signal: AbortSignal.abort() };
  expect(await simulateOnThreads({ detector: 'vandal' }, options)).toMatchObject({
    backend: 'simd',
    pluginHash: createHash('sha256').update(readFileSync(pluginModule)).digest('hex'),
  });
});

test.each([[[0]], [[0, 1]]])(
  'an exception in onProgress ends the run, on the batch that ends a point: %j',
  async (snrDb) => {
    // A clock that leaps makes every batch report.
    let nowMs = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (nowMs += 1000));
    const onProgress = ({ frames }) => {
      if (frames === 1) throw new Error('the disk is full');
    };
    await expect(simulate({ snrDb, maxFrames: 1 }, { onProgress })).rejects.toThrow(
      'the disk is full',
    );
    clock.mockRestore();
  },
);

test.each([
  [() => simulate({}, { plugin: {} }), 'plugins'],
  [() => simulateOnThreads({}, { thread: 1 }), 'threads'],
  [() => reproducePaper({ budget: 1, Seed: 2 }), 'seed'],
  [() => theorySer({ sf: 7, snr: 0 }), 'snrDb'],
  [() => averageOverFading(() => 0, { snrDb: 0, ricianK: 3 }), 'ricianKDb'],
])('a near miss of an option is refused: %#', async (call, name) => {
  await expect(async () => call()).rejects.toThrow(`did you mean ${name}?`);
});
