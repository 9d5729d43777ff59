import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { parseScenario } from '@selora/sim';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ALL_SCENARIO_FLAGS, DECODE_FLAGS, readFlags, shellLine } from '../src/index.js';
import { scenarioAsFlags } from '../src/simulate/index.js';

const readDecodeFlags = (typed, notify = () => {}) =>
  readFlags(typed, Object.values(DECODE_FLAGS), notify);

it('reads values and switches, and warns of a slip', () => {
  const notes = [];
  const typed = { 'no-crc': '', scan: '', 'sync-word': '0x34', bandwidth: '125' };
  expect(readDecodeFlags(typed, (note) => notes.push(note))).toEqual({
    crc: false,
    scan: true,
    syncWord: 0x34,
    bandwidth: [125],
  });
  expect(notes).toEqual([expect.stringMatching(/write 125k/)]);
});

it.each([
  [
    { sf: '13' },
    "option '--sf <list>' argument '13' is invalid. Expected an integer from 5 to 12.",
  ],
  [{ scan: 'no' }, "option '--scan' takes no value"],
  [{ ofset: '1' }, 'did you mean "offset"'],
])('refuses %o', (typed, message) => {
  expect(() => readDecodeFlags(typed)).toThrow(message);
});

it('writes a scenario in the fewest flags', () => {
  const scenario = parseScenario({
    sf: 7,
    overlap: [1, 2, 4, 8],
    snrDb: '-1:0.1:1',
    phaseLaw: ['paper', 'rotated'],
    seed: 1,
  });
  expect(scenarioAsFlags(scenario)).toEqual({
    typed: { overlap: '1,2,4,8', snr: '-1:0.1:1', 'phase-law': 'paper,rotated' },
  });
});

it('gives every example back from its flags, and keeps taps in a file', () => {
  const folder = new URL('../../sim/examples/', import.meta.url);
  const examples = readdirSync(folder).map((name) =>
    JSON.parse(readFileSync(new URL(name, folder), 'utf8')),
  );
  const taps = { multipath: [{ delayNs: 0, powerDb: 0 }], targetSer: 1e-7, gainErrorDeg: [0, 5] };
  for (const input of [...examples, taps]) {
    const { typed, file } = scenarioAsFlags(parseScenario(input));
    expect(Object.keys(file ?? {})).toEqual(input === taps ? ['multipath'] : []);
    const flags = readFlags(typed, ALL_SCENARIO_FLAGS, () => {});
    expect(parseScenario(file ?? {}, flags)).toEqual(parseScenario(input));
  }
});

it('makes a line that a shell reads back word for word, or none', () => {
  const unit = fc.constantFrom(...'aé1 ,;=()\'-$`\\"!*~#&\n\x1b\u202e%');
  const words = fc.sample(fc.string({ unit, minLength: 1, maxLength: 4 }), {
    seed: 1,
    numRuns: 500,
  });
  const kept = words.filter((word) => shellLine([word]) !== undefined);
  expect(kept.length).toBeGreaterThan(50);
  const printed = execFileSync('sh', ['-c', `printf '%s\\n' ${shellLine(kept)}`], {
    encoding: 'utf8',
  });
  expect(printed.split('\n').slice(0, -1)).toEqual(kept);
  expect(kept.join('')).not.toMatch(/[$`\\"!%\p{C}]/u);
});
