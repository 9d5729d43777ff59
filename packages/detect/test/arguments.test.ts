import {
  burstChips,
  createComplexBuffer,
  createOverlapGrid,
  NoiseSource,
  Random,
} from '@selora/dsp';
import { describe, expect, test } from 'vitest';
import { createDetector, DETECTOR_NAMES, logLikelihood, SicStream } from '../src/index.js';

const grid = createOverlapGrid({ sf: 4, overlap: 3 });
const length = burstChips(grid, 4);

function noisyBurst() {
  const samples = createComplexBuffer(length);
  new NoiseSource().addInto(samples, 1, new Random(1));
  return { samples, gain: { re: 1, im: 0 }, known: [3], symbolCount: 3 };
}

describe.each(['simd', 'plain'])('on the %s backend', (backend) => {
  test.each(DETECTOR_NAMES)('%s names a sample that is not finite, wherever it is', (name) => {
    const detector = createDetector(name, grid, { backend });
    const before = detector.detect(noisyBurst());
    for (let n = 0; n < length; n++) {
      const burst = noisyBurst();
      const value = n % 3 ? Number.NaN : -Infinity;
      burst.samples[n % 2 ? 're' : 'im'][n] = value;
      expect(() => detector.detect(burst)).toThrow(`sample ${n} is ${value}`);
    }
    expect(detector.detect(noisyBurst())).toEqual(before);
  });
});

const { samples } = noisyBurst();
const detect = (changes) => createDetector('search', grid).detect({ ...noisyBurst(), ...changes });

test.each([
  [() => detect({ samples: { re: samples.re, im: samples.im.subarray(1) } }), 'of one length'],
  [() => detect({ known: [-1] }), 'got -1 at index 0'],
  [() => detect({ noise_power: 1 }), 'did you mean noisePower'],
  [() => createDetector('search', grid, { Effort: 'fast' }), 'did you mean effort'],
  [() => createDetector('sic', { sf: 7, overlap: 4 }), 'must come from createOverlapGrid'],
  [() => logLikelihood(grid, { ...noisyBurst(), gain: 1 }, [0, 0, 0]), 'part of the gain'],
  [() => new SicStream(grid, noisyBurst()).push({ re: [Number.NaN], im: [0] }), 'sample 0 is NaN'],
])('bad argument %# is refused with its cause', (call, message) => expect(call).toThrow(message));

test('after flush, a SicStream reads the next burst as it read the first', () => {
  const stream = new SicStream(grid, noisyBurst());
  const read = () => [...stream.push(samples), ...stream.flush()];
  const expected = Array.from(createDetector('sic', grid).detect(noisyBurst()));
  expect([read(), read(), stream.flush()]).toEqual([expected, expected, []]);
});
