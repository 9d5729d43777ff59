import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createWriteStream, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { bytesOf, packetsOf } from './frames.js';
import { CLI_PATH, runCli, scratchFolder } from './run-cli.js';

const RAW = '--format cu8 --sample-rate 250k --sf 7 --bandwidth 125k';
const LIVE = bytesOf(['live'], 'cu8', { gap: 2 ** 17 });
const textsIn = (path) => packetsOf(readFileSync(path)).map(({ text }) => text);

function start(cwd, line) {
  const child = spawn(process.execPath, [CLI_PATH, ...line.split(' ')], { cwd });
  child.stdin.on('error', () => {});
  onTestFinished(() => child.kill('SIGKILL'));
  return child;
}

describe('a live stream', () => {
  it.each([
    [['SIGTERM'], 143],
    [['SIGHUP'], 129],
    [['SIGINT', 'SIGINT', 'SIGINT'], 0],
  ])('finishes its outputs after %j', async (signals, exitCode) => {
    const folder = scratchFolder();
    const child = start(folder, `decode - ${RAW} --pcap x.pcap --payload-out p`);
    const exit = once(child, 'exit');
    child.stdin.write(LIVE);
    await once(child.stdout, 'data');
    for (const signal of signals) child.kill(signal);
    expect(await exit).toEqual([exitCode, null]);
    expect(readdirSync(folder)).toEqual(['p', 'x.pcap']);
    expect([readFileSync(join(folder, 'p'), 'utf8'), ...textsIn(join(folder, 'x.pcap'))]).toEqual([
      'live',
      'live',
    ]);
  });

  it('has a pcap that outlives SIGKILL, and keeps the one before', async () => {
    const folder = scratchFolder();
    const path = join(folder, 'x.pcap');
    writeFileSync(path, 'earlier');
    const child = start(folder, `decode - ${RAW} --pcap x.pcap`);
    child.stdin.write(LIVE);
    await vi.waitFor(() => expect(textsIn(path)).toEqual(['live']), 60_000);
    child.kill('SIGKILL');
    await once(child, 'exit');
    expect([textsIn(path), readFileSync(`${path}.bak`, 'utf8')]).toEqual([['live'], 'earlier']);
  });

  it('may be a named pipe that has fallen silent', async () => {
    const folder = scratchFolder();
    execFileSync('mkfifo', [join(folder, 'radio')]);
    const child = start(folder, `decode radio ${RAW} --payload-out p`);
    const radio = createWriteStream(join(folder, 'radio')).on('error', () => {});
    radio.write(LIVE);
    await once(child.stdout, 'data');
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([143, null]);
    radio.destroy();
    expect(readFileSync(join(folder, 'p'), 'utf8')).toBe('live');
  });
});

describe('when standard output closes', () => {
  async function runUnread(folder, line) {
    const child = start(folder, line);
    child.stdout.destroy();
    return (await once(child, 'exit'))[0];
  }

  it('decode still writes its files, whole', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a'), bytesOf(['a', 'b', 'c'], 'cu8', { gap: 2 ** 18 }));
    expect(await runUnread(folder, `decode a ${RAW} --payload-out p --pcap c`)).toBe(0);
    expect(readFileSync(join(folder, 'p'), 'utf8')).toBe('abc');
    expect(textsIn(join(folder, 'c'))).toEqual(['a', 'b', 'c']);
  });

  it('simulate and merge still draw', async () => {
    const folder = scratchFolder();
    const study = 'simulate --snr -12 --max-frames 5 --threads 1 -o r.json';
    expect(await runUnread(folder, `${study} --plot a.svg`)).toBe(0);
    expect(await runUnread(folder, 'merge r.json --plot b.svg')).toBe(0);
    expect(readdirSync(folder)).toEqual(['a.svg', 'b.svg', 'r.json']);
  });

  it('a stream with no file to write ends', async () => {
    const child = start(undefined, `decode - ${RAW}`);
    child.stdout.destroy();
    child.stdin.write(LIVE);
    expect(await once(child, 'exit')).toEqual([0, null]);
  });
});

describe.skipIf(!existsSync('/dev/full'))('a full disk', () => {
  it('under one output does not cost the others', () => {
    const cwd = scratchFolder();
    const line = `decode - ${RAW} --payload-out /dev/full --pcap c`;
    const { status, stderr } = runCli(line.split(' '), { cwd, input: bytesOf(['a', 'b'], 'cu8') });
    expect([status, textsIn(join(cwd, 'c'))]).toEqual([2, ['a', 'b']]);
    expect(stderr).toMatch(/selora: cannot write \/dev\/full: the disk is full/);
  });

  it('leaves a growing pcap with whole packets', () => {
    const cwd = scratchFolder();
    const script = `ulimit -f 1; exec "$0" "$1" decode - ${RAW} --pcap c`;
    const input = bytesOf(new Array(8).fill('x'.repeat(150)), 'cu8');
    const { status } = spawnSync('sh', ['-c', script, process.execPath, CLI_PATH], { cwd, input });
    expect(status).toBe(2);
    expect(textsIn(join(cwd, 'c')).length).toBeOneOf([2, 5]);
  });
});
