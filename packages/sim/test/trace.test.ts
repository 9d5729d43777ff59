import { SicDetector } from '@selora/detect';
import { viewComplex } from '@selora/dsp';
import { expect, it } from 'vitest';
import {
  createSimulator,
  simulate,
  simulateOn,
  traceFrame,
  WORKED_EXAMPLES,
} from '../src/index.js';

const payload = new TextEncoder().encode('Overlapped chirps');
const windowOf = ({ spectra }, slot) => [...spectra.subarray(128 * slot, 128 * (slot + 1))];

it("shows the paper's first error event, and the search undo it", () => {
  const { overlap, symbols } = WORKED_EXAMPLES.peaksAdd;
  const { readings } = traceFrame({ overlap, snrDb: 300 }, { symbols });
  // The paper puts the false peak at bin 52: two neighbours, each three quarters inside the window.
  expect(readings.conventional.symbols[3]).toBe(52);
  expect(windowOf(readings.conventional, 3)[52]).toBeCloseTo(1.5, 1);
  expect([...readings.search.symbols]).toEqual(symbols);
  for (const [bin, value] of windowOf(readings.search, 3).entries()) {
    expect(value).toBeCloseTo(bin === 70 ? 1 : 0, 3);
  }
});

it.each(['paper', 'rotated'])('steps as Algorithm 1 does, under the %s law', (phaseLaw) => {
  const trace = traceFrame({ overlap: 12, phaseLaw, snrDb: -9 }, { payload });
  const { grid, frame, received, readings, sent } = trace;
  const samples = viewComplex(received, frame.layout.burstStartChips);
  const burst = { samples, gain: { re: 1, im: 0 }, known: [], symbolCount: sent.symbols.length };
  expect(readings.secondPass.symbols).toEqual(new SicDetector(grid).detect(burst));
  expect(readings.firstPass.spectra).not.toEqual(readings.secondPass.spectra);
  for (const name of ['conventional', 'firstPass', 'secondPass']) {
    for (const [slot, symbol] of readings[name].symbols.entries()) {
      const window = windowOf(readings[name], slot);
      expect(window.indexOf(Math.max(...window))).toBe(symbol);
    }
  }
  // Nothing comes before the first window, so the first pass has nothing to cancel there.
  expect(windowOf(readings.firstPass, 0)).toEqual(
    windowOf(readings.conventional, 0).map((value) => expect.closeTo(value, 4)),
  );
});

it.each([
  { channel: 'rayleigh' },
  { envelope: 'constant', sf: 5 },
  { multipath: 'etu', dopplerHz: 20 },
])('gives the message back through %o', (settings) => {
  const { payloads } = traceFrame({ overlap: 2, snrDb: 25, ...settings }, { payload });
  expect(payloads.search).toMatchObject({ payload, crc: 'ok' });
});

it('refuses more than one point, and symbols that the SF has not', () => {
  expect(() => traceFrame({ sf: [7, 8], snrDb: 0 }, { payload })).toThrow(/one value/);
  expect(() => traceFrame({ snrDb: 0 }, { symbols: [128] })).toThrow(/127/);
});

it('counts the same on runners that pass plain data', async () => {
  const scenario = { overlap: [1, 3], snrDb: -10, detector: 'sic', minErrors: 20 };
  const runners = [createSimulator(), createSimulator()].map(
    (run) => async (batch) => structuredClone(run(structuredClone(batch))),
  );
  expect(await simulateOn(runners, scenario)).toEqual(await simulate(scenario));
});
