import { Random } from '@selora/dsp';
import { expect, test } from 'vitest';
import { LinkTrial } from '../dist/link-trial.js';

const gain = { re: 0.6, im: -0.8 };

function lostOf(frames, snrDb, options) {
  const trial = new LinkTrial({ receiver: 'full', payloadBytes: 16, ...options });
  const outcomes = Array.from({ length: frames }, (_, i) =>
    trial.run({ snrDb, gain, random: new Random(2, i) }),
  );
  return outcomes.filter(({ lost }) => lost).length;
}

test('the full receiver loses few weak standard frames', () => {
  expect(lostOf(100, -9.5, { sf: 7 })).toBeLessThanOrEqual(5);
  expect(lostOf(40, -15, { sf: 9 })).toBeLessThanOrEqual(3);
});

test.each(['full', 'perfect'])(
  'the %s receiver loses few weak, long SE-LoRa frames',
  (receiver) => {
    expect(
      lostOf(12, -7.5, { receiver, sf: 7, overlap: 6, payloadBytes: 255 }),
    ).toBeLessThanOrEqual(1);
  },
);

test.each(['full', 'perfect'])('far below its limit the %s receiver loses all', (receiver) => {
  const trial = new LinkTrial({ receiver, sf: 7, payloadBytes: 100 });
  const outcome = trial.run({ snrDb: -25, gain, random: new Random(1) });
  expect(outcome).toMatchObject({ lost: true, bits: 800, symbolErrors: outcome.symbols });
  expect(outcome.bitErrors / outcome.bits).toBeCloseTo(0.5, 1);
});

test('an outcome does not depend on the frames before it', () => {
  const options = { receiver: 'full', sf: 7, overlap: 2, payloadBytes: 30 };
  const used = new LinkTrial(options);
  for (let i = 0; i < 15; i++) {
    const run = (trial) => trial.run({ snrDb: -11.5, gain, random: new Random(i) });
    expect(run(used)).toEqual(run(new LinkTrial(options)));
  }
});
