import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { concatComplex, createOverlapGrid, meanPower, viewComplex } from '@selora/dsp';
import { encodeSamples, peakMagnitude } from '@selora/iq';
import { openRecording } from '@selora/iq/node';
import { superpose } from '@selora/modem';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

async function samplesOf(folder, name) {
  const { recording } = await openRecording(join(folder, name));
  const parts = [];
  for await (const chunk of recording.samples()) parts.push(concatComplex([chunk]));
  return concatComplex(parts);
}

describe('encode', () => {
  it('prints the symbols that gr-lora_sdr sends', async () => {
    expect(
      (await runInProcess('.', ['encode', '--hex', '0x48 65:6C6c6f', '--print-symbols'])).stdout,
    ).toBe('17 13 125 1 1 17 5 5 54 126 33 71 41 38 7 125 84 5\n');
  });

  it('takes the form of SF5 and SF6 in any letter case', async () => {
    const line = 'encode --text a --sf 6 --implicit-header --print-symbols --low-sf-form';
    const typed = await runInProcess('.', `${line} SX126x`);
    expect(typed).toEqual(await runInProcess('.', `${line} sx126x`));
    expect(typed.stdout).not.toBe((await runInProcess('.', `${line} legacy`)).stdout);
  });

  it.each([
    ['a.cs8', 0.9],
    ['a.wav', 0.9],
    ['a.sigmf-meta', 1],
  ])('fills %s without clipping', async (name, peak) => {
    const folder = scratchFolder();
    expect(
      (await runInProcess(folder, `encode --text ${'x'.repeat(60)} -k 16 -o ${name}`)).status,
    ).toBe(0);
    expect(peakMagnitude(await samplesOf(folder, name))).toBeCloseTo(peak, 1.7);
  });

  it.each([
    ['encode --hex 4g -o a.cf32', /pairs of digits/],
    ['encode --text a --sample-rate 100k -o a.cf32', /at least the bandwidth/],
    ['encode --text a --format cu16 -o a.wav', /WAV holds/],
  ])('refuses `%s` in one line, and leaves no file', async (line, message) => {
    const folder = scratchFolder();
    const { status, stderr } = await runInProcess(folder, line);
    expect([status, stderr.split('\n').length, readdirSync(folder)]).toEqual([2, 2, []]);
    expect(stderr).toMatch(message);
  });
});

describe('channel', () => {
  it.each(['cf32', 'sigmf-meta'])("sets the SNR by one chirp's power, in a .%s", async (kind) => {
    const folder = scratchFolder();
    await runInProcess(
      folder,
      `encode --text ${'x'.repeat(200)} -k 8 --bandwidth 250k --sample-rate 2M -o a.${kind}`,
    );
    expect(
      (await runInProcess(folder, `channel a.${kind} --sample-rate 2M --snr -3 -o b.${kind}`))
        .status,
    ).toBe(0);
    const [a, b] = [await samplesOf(folder, `a.${kind}`), await samplesOf(folder, `b.${kind}`)];
    const noise = { re: b.re.map((x, n) => x - a.re[n]), im: b.im.map((y, n) => y - a.im[n]) };
    const snr = meanPower(viewComplex(a, 0, 1000)) / (meanPower(noise) / 8);
    expect(10 * Math.log10(snr)).toBeCloseTo(-3, 1);
  });

  it('scales an integer output to fit, repeats with its seed, and spares its input', async () => {
    const folder = scratchFolder();
    await runInProcess(folder, 'encode --text hello -o a.cu8');
    for (const name of ['b', 'c'])
      await runInProcess(folder, `channel a.cu8 --snr -10 --delay 2.5 -o ${name}.cu8`);
    expect(peakMagnitude(await samplesOf(folder, 'b.cu8'))).toBeCloseTo(0.9, 1.7);
    expect(readFileSync(join(folder, 'b.cu8')).equals(readFileSync(join(folder, 'c.cu8')))).toBe(
      true,
    );
    expect((await runInProcess(folder, 'channel a.cu8 -o ./a.cu8')).stderr).toMatch(
      /never overwritten/,
    );
  });
});

describe('detect', () => {
  // The paper's example in which the conventional detector takes 52 for 70.
  const burst = superpose(createOverlapGrid({ sf: 7, overlap: 4 }), [10, 30, 20, 70, 84, 100, 120]);
  const bytes = encodeSamples(concatComplex([burst, burst]), 'cf32_le', -2);
  const flags = '--sf 7 -k 4 --known 10,30,20 --gain -2,0 --symbols';

  it('prints a line for each burst', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a.cf32'), bytes);
    expect((await runInProcess(folder, `detect a.cf32 ${flags} 4 --json`)).stdout).toBe(
      '{"symbols":[70,84,100,120]}\n'.repeat(2),
    );
    const line = `detect - --format cf32 ${flags} 4 --detector conventional`;
    expect((await runInProcess(folder, line, bytes)).stdout).toMatch(/^52 /);
    expect(await runInProcess(folder, `detect a.cf32 ${flags} 5`)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/640 samples are not whole bursts of 352/),
    });
  });
});
