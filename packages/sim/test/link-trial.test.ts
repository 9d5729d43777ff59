import { Random } from '@selora/dsp';
import { expect, test } from 'vitest';
import { LinkTrial } from '../dist/link/trial.js';
import { linkOf } from '../dist/scenario/settings.js';

/** A function from an SNR and a random stream to the outcome of one coded frame. */
function sender({ receiver = 'full', ...settings }) {
  const detector = `${receiver}-receiver`;
  const trial = new LinkTrial(linkOf({ detector, ...settings }));
  return (snrDb, random) => {
    trial.send(snrDb, random);
    return trial.receive(detector);
  };
}

function lostOf(frames, snrDb, settings) {
  const send = sender(settings);
  const outcomes = Array.from({ length: frames }, (_, i) => send(snrDb, new Random(2, i)));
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
  const outcome = sender({ receiver, sf: 7, payloadBytes: 100 })(-25, new Random(1));
  expect(outcome).toMatchObject({ lost: true, bits: 800, symbolErrors: outcome.symbols });
  expect(outcome.bitErrors / outcome.bits).toBeCloseTo(0.5, 1);
});

test('an outcome does not depend on the frames before it', () => {
  const options = { receiver: 'full', sf: 7, overlap: 2, payloadBytes: 30 };
  const used = sender(options);
  for (let i = 0; i < 15; i++) {
    expect(used(-11.5, new Random(i))).toEqual(sender(options)(-11.5, new Random(i)));
  }
});
