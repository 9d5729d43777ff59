import { expect, it } from 'vitest';
import { readTaps } from '../src/index.js';

const TAPS = [
  { delayNs: 0, powerDb: 0 },
  { delayNs: 1600, powerDb: -2.5 },
];

it.each([
  '0,0\n1600,-2.5\n',
  '0 0\n  1600   -2.5',
  '\uFEFFdelayNs,powerDb\r\n0,0\r\n1600,-2.5\r\n\r\n,\r\n',
  '0\t0\r1600\t\u22122.5\r',
  'sep=;\nDelay (µs);Power (dB);\n0;0;\n1,6;-2,5;\n',
  '"Tap","Relative power [dB]","Excess tap delay [ns]"\n"1","0","0"\n"2","-2,5","1600"',
  ',delay_us,gain_db\n0,0.0,0.0\n1,1.6,-2.5\n',
  '# measured, on the roof\n# delay_ms power_db\n0.0e+00 0.0e+00\n1.6e-03 -2.5e+00 # the hill\n',
  'Delay (us) Power (dB)\n0 0\n1.6 -2.5',
  'Roof survey\nDate,2024\n\nDelay,Power\n[us],[dB]\n0,0\n1.6,-2.5',
  '0,0\n1.6e-6,-2.5',
  'delay 0 1600\ndB 0 -2.5',
  'delay_ns,power_db,phase_deg\n0,0,\n1600,-2.5,\n',
  JSON.stringify(TAPS),
  JSON.stringify({ name: 'hill', taps: TAPS }),
  '[[0, 0], [1600, -2.5]]',
  '{ "PathDelays": [0, 1.6e-6], "AveragePathGains": [0, -2.5] }',
])('reads %j', (text) => {
  expect(readTaps(text)).toEqual(TAPS);
});

it('reads amplitudes, radians, and the phase that fixes a tap', () => {
  expect(readTaps(`ns,amplitude,phase_rad\n8000,0.1,${Math.PI}`)).toEqual([
    { delayNs: 8000, powerDb: -20, phaseDeg: 180 },
  ]);
  expect(readTaps('0 0\n8000 -3 90')).toEqual([
    TAPS[0],
    { delayNs: 8000, powerDb: -3, phaseDeg: 90 },
  ]);
});

it.each([
  ['', /1 to 256 taps, got 0/],
  ['0,0\n1600', /powerDb of tap 2/],
  ['0,0\n1600,loud', /"power" of tap 2 must be a number, got "loud"/],
  ['0,0\n#N/A,-3', /of tap 2 must be a number, got "#N\/A"/],
  ['0,0\n-5,0', /delayNs of tap 2 must be from 0/],
  ['0,100,200,300\n0,-1,-2,-3', /tap 1 has 4 values/],
  ['a,b\n1,2', /needs a delay and a power/],
  ['delay_samples,db\n1,2', /ns, µs, ms or s/],
  ['delay,db,power\n1,2,3', /a second time/],
  ['[{"delayNs": 0,', /not valid JSON/],
  ['0,0\n'.repeat(257), /1 to 256 taps/],
  ['['.repeat(100_000) + ']'.repeat(100_000), /must be a number/],
])('refuses a bad file: %#', (text, message) => {
  expect(() => readTaps(text)).toThrow(message);
});
