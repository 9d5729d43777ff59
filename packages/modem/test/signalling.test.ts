import {
  addChirp,
  createChirp,
  createComplexBuffer,
  createOverlapGrid,
  Fft,
  NoiseSource,
  PHASE_LAWS,
  Random,
  viewComplex,
} from '@selora/dsp';
import { describe, expect, it } from 'vitest';
import {
  decodeSymbols,
  encodeSymbols,
  SignallingReader,
  signallingSymbols,
} from '../dist/index.js';
import { symbolsOfByte } from '../src/signalling.js';

/** Two symbol times, each holding the chirps listed for it. */
function render(sf, windows, options = {}) {
  const samples = createComplexBuffer(2 * 2 ** sf);
  for (const [i, symbols] of windows.entries()) {
    for (const symbol of symbols) {
      addChirp(samples, { sf, symbol, startSample: i * 2 ** sf, ...options });
    }
  }
  return samples;
}

/** How often the header block and the signalling fail. */
function countFailures({ sf, snrDb, frames }) {
  const chips = 2 ** sf;
  const [random, noise, reader] = [new Random(sf), new NoiseSource(), new SignallingReader(sf)];
  const [fft, base] = [new Fft(chips), createChirp({ sf })];
  const noisy = (samples) => {
    noise.addInto(samples, 10 ** (-snrDb / 10), random);
    return samples;
  };
  const spectrumOf = (symbol) => {
    const { re, im } = noisy(createChirp({ sf, symbol }));
    const tone = {
      re: re.map((x, n) => x * base.re[n] + im[n] * base.im[n]),
      im: im.map((y, n) => y * base.re[n] - re[n] * base.im[n]),
    };
    fft.forwardInto(tone, tone);
    return tone.re.map((x, n) => Math.sqrt(x * x + tone.im[n] ** 2));
  };
  const coding = { sf, codingRate: '4/5', implicitHeader: true, crc: false, ldro: false };
  const failures = { hardHeader: 0, softHeader: 0, signalling: 0, falseAlarms: 0 };
  for (let frame = 0; frame < frames; frame++) {
    const payload = Uint8Array.from({ length: 5 }, () => random.integer(256));
    const sent = encodeSymbols(payload, coding).subarray(0, 8);
    const fails = (received) => decodeSymbols(received, coding, 5).symbols.join() !== sent.join();
    const spectra = Array.from(sent, spectrumOf);
    failures.softHeader += fails(spectra);
    failures.hardHeader += fails(spectra.map((bins) => bins.indexOf(Math.max(...bins))));

    const overlap = 2 + random.integer(Math.min(64, chips) - 1);
    const grid = createOverlapGrid({ sf, overlap, phaseLaw: PHASE_LAWS[random.integer(2)] });
    const read = reader.read(noisy(render(sf, signallingSymbols(grid), { down: true })), 1);
    failures.signalling += read.overlap !== overlap || read.phaseLaw !== grid.phaseLaw;
    const data = render(sf, [[random.integer(chips)], [random.integer(chips)]]);
    failures.falseAlarms += reader.read(noisy(data), 1).kind !== 'standard';
  }
  return failures;
}

describe('the signalling field', () => {
  it('keeps its format', () => {
    const shifts = (options) => signallingSymbols(createOverlapGrid(options)).flat();
    expect(shifts({ sf: 7, overlap: 6 })).toEqual([0, 84, 20, 104]);
    expect(shifts({ sf: 9, overlap: 28, phaseLaw: 'rotated' })).toEqual([80, 432, 224, 256]);
  });

  it('differs in at least three chirps between any two values', () => {
    const fields = Array.from({ length: 256 }, (_, byte) => symbolsOfByte(byte, 5).flat());
    const distances = fields.flatMap((a, i) =>
      fields.slice(0, i).map((b) => a.filter((shift, n) => shift !== b[n]).length),
    );
    expect(new Set(distances)).toEqual(new Set([3, 4]));
  });

  it.each([5, 6, 8])('is read back for every K and law at SF%i', (sf) => {
    const reader = new SignallingReader(sf);
    for (let overlap = 2; overlap <= Math.min(64, 2 ** sf); overlap++) {
      for (const phaseLaw of PHASE_LAWS) {
        const symbols = signallingSymbols(createOverlapGrid({ sf, overlap, phaseLaw }));
        const samples = render(sf, symbols, { down: true, amplitude: 0.01, phaseTurns: 0.3 });
        expect(reader.read(samples, 0.012)).toMatchObject({
          kind: 'overlapped',
          overlap,
          phaseLaw,
        });
      }
    }
  });

  it('is read a chip late, and a later version is known for what it is', () => {
    const reader = new SignallingReader(8);
    const late = createComplexBuffer(512);
    const field = viewComplex(render(8, symbolsOfByte(13, 8), { down: true }), 0, 511);
    late.re.set(field.re, 1);
    late.im.set(field.im, 1);
    expect(reader.read(late, 1).overlap).toBe(14);
    expect(reader.read(render(8, symbolsOfByte(0x85, 8), { down: true }), 1).kind).toBe('reserved');
  });

  it('is not seen in silence, in any up-chirps, or under a stronger frame', () => {
    const reader = new SignallingReader(5);
    expect(reader.read(createComplexBuffer(64), 1).kind).toBe('standard');
    for (let pair = 0; pair < 1024; pair++) {
      const samples = render(5, [[pair >> 5], [pair & 31]]);
      expect(reader.read(samples, [0.5, 1, 2][pair % 3]).kind).toBe('standard');
    }
    for (const down of [false, true]) {
      const samples = render(7, [[50], [99]]);
      for (const startSample of [0, 128]) {
        addChirp(samples, { sf: 7, startSample, down, amplitude: 3 });
      }
      expect(new SignallingReader(7).read(samples, 1).kind).toBe('standard');
    }
  });

  // SELORA_FRAMES=20000 gives the table in docs/frame-format.md.
  const frames = Number(process.env.SELORA_FRAMES ?? 300);
  it.each([
    { sf: 5, snrDb: -8 },
    { sf: 7, snrDb: -13 },
    { sf: 9, snrDb: -18.5 },
  ])('fails less often than the header block: %o', (point) => {
    const failures = countFailures({ ...point, frames });
    if (process.env.SELORA_FRAMES) console.log(point, failures);
    expect(failures.softHeader).toBeGreaterThan(frames / 100);
    expect(failures.signalling).toBeLessThan(failures.hardHeader / 3);
    expect(failures.signalling).toBeLessThan(failures.softHeader);
    expect(failures.falseAlarms).toBeLessThan(failures.softHeader);
  });
});
