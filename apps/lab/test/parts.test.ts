import { traceFrame } from '@selora/sim';
import fc from 'fast-check';
import realNdarray from 'ndarray';
import { expect, it } from 'vitest';
import { around, lengthOf, pan, wholeOf, zoom } from '../src/decode/extent.js';
import { listSteps, narrate, neighboursOf } from '../src/explore/steps.js';
import ndarray from '../src/workers/ndarray.js';

it('the stand-in for ndarray puts each value where ndarray does', () => {
  const shape = [2, 3, 4, 2];
  const [own, real] = [ndarray, realNdarray].map((create) => create(new Float64Array(48), shape));
  const places = fc.sample(fc.tuple(...shape.map((length) => fc.nat(length - 1))), { seed: 1 });
  for (const [i, place] of places.entries()) for (const each of [own, real]) each.set(...place, i);
  expect(own.data).toEqual(real.data);
  expect(places.map((place) => own.get(...place))).toEqual(
    places.map((place) => real.get(...place)),
  );
});

it('no zoom, move or choice of a frame leaves the recording', () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  const move = fc.tuple(
    fc.constantFrom('time', 'frequency'),
    fc.integer({ min: -9, max: 9 }),
    share,
  );
  const property = fc.property(
    fc.integer({ min: 0, max: 1e9 }),
    fc.array(move),
    (sampleCount, moves) => {
      const whole = wholeOf(sampleCount);
      let extent = around({ time: [-50, 900], frequency: [0.4, 0.6] }, whole);
      for (const [direction, steps, at] of moves) {
        extent = pan(zoom(extent, whole, direction, 2 ** steps, at), whole, direction, steps * at);
        const [span, all] = [extent[direction], whole[direction]];
        expect(lengthOf(span)).toBeGreaterThan(0);
        expect(span[0]).toBeGreaterThanOrEqual(all[0]);
        expect(span[1]).toBeLessThanOrEqual(all[1] + 1e-6);
      }
    },
  );
  fc.assert(property, { seed: 1 });
});

it('a zoom keeps the place under the pointer', () => {
  const whole = wholeOf(8000);
  expect(zoom(whole, whole, 'time', 4, 0.25).time).toEqual([1500, 3500]);
});

it("marks the neighbours' tones where the paper has them", () => {
  const trace = traceFrame({ overlap: 3, snrDb: 300 }, { symbols: [10, 30, 50, 70, 90] });
  const neighbours = neighboursOf(trace, { reading: 'firstPass', slot: 2 });
  expect(neighbours.map(({ bin }) => bin)).toEqual([94, 72, 28, 6]);
  expect(neighbours.map(({ fate }) => fate)).toEqual(['cancelled', 'cancelled', 'left', 'left']);
});

it('says that all is cancelled rightly only where the window is left with one peak', () => {
  const payload = new TextEncoder().encode('Hello from SE-LoRa');
  const trace = traceFrame({ overlap: 4, snrDb: 300 }, { payload });
  const texts = listSteps(trace).map((step) => {
    const window = trace.readings[step.reading].spectra.subarray(
      128 * step.slot,
      128 * (step.slot + 1),
    );
    const isClean = window.filter((value) => Math.abs(value) > 1e-3).length === 1;
    const text = narrate(trace, step);
    if (!/wrong|leaves|Nothing/.test(text)) expect(isClean, text).toBe(true);
    return text;
  });
  expect(texts.join()).toMatch(/1 of them wrongly/);
});
