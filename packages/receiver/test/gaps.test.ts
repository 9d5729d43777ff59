import { expect, it } from 'vitest';
import { findGaps } from '../src/index.js';

const gapsIn = (starts) =>
  findGaps(
    starts.map((startSample) => ({ startSample, sampleCount: 10_000, sf: 7, bandwidthHz: 125e3 })),
    125e3,
  );

it.each([
  ['an even train', [0, 12_000, 24_000], []],
  ['a train with two lost', [0, 12_000, 48_000], [{ before: 2, frames: 2 }]],
  ["two frames around encode's pauses", [0, 22_048], [{ before: 1, frames: 1 }]],
  ['a beacon that skips a beat', [0, 1e6, 3e6 + 500], [{ before: 2, frames: 1 }]],
  ['frames at no even pace', [0, 12_000, 41_000], []],
  ['one frame', [0], []],
])('%s', (_, starts, gaps) => expect(gapsIn(starts)).toEqual(gaps));
