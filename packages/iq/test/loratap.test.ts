import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { loraTapFileHeader, loraTapRecord } from '../src/index.js';

const hasTshark = spawnSync('tshark', ['--version']).status === 0;
if (!hasTshark) console.warn('Skipped the pcap check: tshark is not installed.');

it.skipIf(!hasTshark)('writes a pcap that tshark reads, down to LoRaWAN', () => {
  const uplink = {
    payload: Buffer.from('40785634120001000199aabbccdd', 'hex'),
    timeMs: 1_700_000_000_123.456,
    frequencyHz: 868.1e6,
    bandwidthHz: 250_000,
    sf: 9,
    snrDb: 7.3,
    syncWord: 0x34,
  };
  const other = {
    payload: [1, 2],
    timeMs: 5,
    bandwidthHz: 62_500,
    sf: 7,
    snrDb: 90,
    syncWord: 0x12,
  };
  const folder = mkdtempSync(join(tmpdir(), 'selora-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'frames.pcap');
  writeFileSync(path, Buffer.concat([loraTapFileHeader(), ...[uplink, other].map(loraTapRecord)]));

  const tap = ['channel.frequency', 'channel.bandwidth', 'channel.sf', 'rssi.snr', 'syncword'];
  const fields = [
    'frame.time_epoch',
    ...tap.map((name) => `loratap.${name}`),
    'lorawan.fhdr.devaddr',
  ];
  const args = ['-r', path, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])];
  expect(spawnSync('tshark', args, { encoding: 'utf8' }).stdout.split('\n')).toEqual([
    '1700000000.123456000\t868100000\t2\t9\t29\t0x34\t0x12345678',
    '0.005000000\t0\t0\t7\t127\t0x12\t',
    '',
  ]);
});
