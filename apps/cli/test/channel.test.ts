import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { concatComplex, createComplexBuffer } from '@selora/dsp';
import { encodeSamples } from '@selora/iq';
import { expect, it } from 'vitest';
import { bytesOf, framesOf } from './frames.js';
import { scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

function workplace() {
  const cwd = scratchFolder();
  return {
    cwd,
    run: (line) => runInProcess(cwd, line),
    write: (name, content) => writeFileSync(join(cwd, name), content),
    read: (name) => readFileSync(join(cwd, name)),
  };
}

it.each([
  ['from the file', 0, 0],
  ['from core:offset', 5000, 5000],
])('keeps the metadata and moves it with the signal, counting %s', async (_, offset, origin) => {
  const { run, write, read } = workplace();
  const global = {
    'core:sample_rate': 250_000,
    'core:offset': offset,
    'core:author': 'A. User',
    'core:license': 'https://example.org/licence',
    'core:geolocation': { type: 'Point', coordinates: [1, 2] },
  };
  const capture = (start, hz, time) => ({
    'core:sample_start': origin + start,
    'core:frequency': hz,
    'core:datetime': `2024-01-31T${time}Z`,
  });
  const box = (start, hz, generator) => ({
    'core:sample_start': origin + start,
    'core:sample_count': 100,
    'core:freq_lower_edge': hz,
    'core:freq_upper_edge': hz + 5,
    'core:label': 'mine',
    'core:generator': generator,
  });
  const first = capture(0, 868.1e6, '12:00:00.123456789');
  const meta = {
    global: { ...global, 'core:datatype': 'ci16_le', 'core:sha512': 'ab' },
    captures: [first, capture(9000, 868.3e6, '12:59:59.999000001')],
    annotations: [box(10, 868e6, 'another'), box(9500, 868.3e6, 'selora')],
  };
  write('a.sigmf-meta', JSON.stringify(meta));
  write('a.sigmf-data', bytesOf(['Hello', 'again'], 'ci16_le'));
  expect(
    (await run('channel a.sigmf-meta --snr 5 --delay 500 --cfo 1k -o b.sigmf-meta')).status,
  ).toBe(0);
  const written = JSON.parse(read('b.sigmf-meta'));
  expect(written).toMatchObject({
    global: { ...global, 'core:datatype': 'cf32_le' },
    captures: [first, capture(9500, 868.3e6, '13:00:00.001000001')],
    annotations: [box(510, 868.001e6, 'another'), box(10_000, 868.301e6, 'selora')],
  });
  expect(written.global).not.toHaveProperty('core:sha512');
});

it('takes the same stages from flags and from a file, and a frame survives them', async () => {
  const { cwd, run, write, read } = workplace();
  write('a.cf32', bytesOf(['Hello'], 'cf32_le', { samplesPerChip: 4 }));
  mkdirSync(join(cwd, 'site'));
  write('site/taps.csv', Buffer.from('Delay (µs);Power (dB)\r\n0;0\r\n1,5;-6\r\n', 'latin1'));
  const spec = {
    multipath: 'taps.csv',
    doppler: '5 Hz',
    amplifier: 'Rapp',
    antennas: [2],
    snrDb: 0,
  };
  write('site/spec.json', JSON.stringify(spec));
  const more = '--snr 15 --interferer-sir 9 --interferer-sf SF9 --iq-gain 0.5dB --adc-bits 8';
  const flags = '--multipath site/taps.csv --doppler 5 --amplifier rapp --antennas 2';
  const { stderr } = await run(`channel a.cf32 ${flags} ${more} -o b.cf32`);
  expect(stderr).toMatch(/RMS amplitude of 0.5000.*2 taps, with an RMS spread of 600.\d ns/s);
  await run(`channel a.cf32 --spec site/spec.json ${more} -o c.cf32`);
  expect(read('b.cf32').equals(read('c.cf32'))).toBe(true);
  expect((await run('decode b.cf32 --sf 7 --bandwidth 125k')).stdout).toMatch(/Hello/);
});

it('finds the level after a long silence', async () => {
  const { run, write, read } = workplace();
  const samples = concatComplex([createComplexBuffer(2_200_000), framesOf(['Hello'])]);
  write('a.cs8', encodeSamples(samples, 'ci8', 0.5));
  const { stderr } = await run('channel a.cs8 --sample-rate 250k --snr 5 -o b.cf32');
  expect(stderr).toMatch(/amplitude of 0.(500|499)\d in 125 kHz, measured on the preamble/);
  expect(read('b.cf32').length).toBe(8 * samples.re.length);
});

it.each([
  ['--multipath eta', /unknown multipath "eta": did you mean "epa"\?.* or a file of taps/],
  ['--multipath taps.txt', /taps.txt: powerDb of tap 2/],
  ['--spec spec.json', /spec.json: unknown setting "doplerHz": did you mean "dopplerHz"/],
  ['--backoff 3', /back-off needs amplifier \(--amplifier\)/],
  ['--amplifier saleh --sample-rate 250k', /amplifier needs a sample rate of 500000 Hz/],
])('refuses %s', async (flags, message) => {
  const { run, write, read } = workplace();
  write('a.cf32', bytesOf(['Hello'], 'cf32_le'));
  write('taps.txt', '0 0\n100');
  write('spec.json', '{"doplerHz": 4}');
  const refusal = { status: 2, stderr: expect.stringMatching(message) };
  expect(await run(`channel a.cf32 ${flags} -o b.cf32`)).toMatchObject(refusal);
  expect(() => read('b.cf32')).toThrow(/ENOENT/);
});
