import { Command } from '@commander-js/extra-typings';
import { listSlipsIn } from '@selora/commands';
import { expect, it, onTestFinished, vi } from 'vitest';
import { decodeCommand } from '../src/decode/command.js';
import { encodeCommand } from '../src/encode/command.js';
import { mendDashes } from '../src/shared/arguments.js';
import { warnOfSlips } from '../src/shared/slips.js';
import { runInProcess } from './run-in-process.js';

it('decode takes its flags as people type them', () => {
  const line =
    'a --sync-word 0x3444 --coding-rate 5 --sf SF7\u20139 --sample-rate 2.4Msps --offset -400k:200k:400k';
  expect(decodeCommand.parse(line.split(' '), { from: 'user' }).opts()).toMatchObject({
    syncWord: 0x34,
    codingRate: '4/5',
    sf: [7, 8, 9],
    sampleRate: 2_400_000,
    offset: [-400e3, -200e3, 0, 200e3, 400e3],
  });
});

it('a scenario takes the same forms', async () => {
  const line =
    'simulate \u2013sf SF7-8 --snr \u20138dB --receiver perfect --coding-rate 6 --max-frames 1 --threads 1 --json';
  expect(JSON.parse((await runInProcess('.', line)).stdout).scenario).toMatchObject({
    sf: [7, 8],
    snrDb: [-8],
    codingRate: '4/6',
  });
});

it('a dash is mended in a flag, and not in a value', () => {
  const args = 'encode \u2014sync\u2011word=1 --text \u2013sf \u2013o \u2013 \u2013what'.split(' ');
  expect(mendDashes(args, [encodeCommand]).join(' ')).toBe(
    'encode --sync-word=1 --text \u2013sf -o \u2013 \u2013what',
  );
});

it.each([
  ['encode', 'bandwidth', '125', /write 125k/],
  ['encode', 'frequency', '868.1', /write 868.1M/],
  ['decode', 'sample-rate', '2.4', /write 2.4M/],
  ['decode', 'offset', '-200,200', /write -200k/],
  ['encode', 'sync-word', '34', /0x22.*0x34/],
  ['simulate', 'snr', '-8,5', /write -8.5/],
  ['simulate', 'snr', '-8,5,-7,5', /write -8.5/],
  ['simulate', 'output', 'fig.png', /--plot fig.png/],
  ['plot', 'output', 'fig.png', /^$/],
  ['encode', 'bandwidth', '125k', /^$/],
  ['decode', 'offset', '0,200k', /^$/],
  ['encode', 'sync-word', '0x34', /^$/],
  ['simulate', 'snr', '-5,5,15', /^$/],
  ['simulate', 'snr', '-8,-5', /^$/],
])('%s --%s %s is taken literally, and warns %s', (name, flag, text, warning) => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  const command = new Command(name).option(`--${flag} <value>`).action(() => {});
  warnOfSlips(command);
  command.parse([`--${flag}`, text], { from: 'user' });
  expect(Object.values(command.opts())).toEqual([text]);
  expect(write.mock.calls.join('')).toMatch(warning);
});

it('a scenario file gets the same warnings', () => {
  const scenario = { snrDb: '-8,5', carrier_hz: 868.1, bandwidthHz: 125e3, ebn0: [-8, 5] };
  expect(listSlipsIn('s.json', scenario)).toEqual([
    expect.stringMatching(/s.json: snrDb -8,5 .*write -8.5/),
    expect.stringMatching(/write 868.1M/),
  ]);
});
