import { existsSync, readFileSync } from 'node:fs';
import { Random } from '@selora/dsp';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { payloadCrc, whiten } from '../src/bytes.js';
import {
  CODING_RATES,
  decodeHeader,
  decodeSymbols,
  encodeSymbols,
  readSyncWord,
  symbolCount,
  syncSymbols,
} from '../src/index.js';

const SHARED = new URL('../../../../shared/lora/', import.meta.url);
const hasShared = existsSync(SHARED);
if (!hasShared) console.warn('Skipped the LoRa symbol vectors: ../shared/lora is missing.');

const readShared = (name) => JSON.parse(readFileSync(new URL(name, SHARED), 'utf8'));
const bytesOf = (hex) => Uint8Array.from(Buffer.from(hex, 'hex'));
const codingOf = (vector) => ({
  ...vector,
  implicitHeader: !vector.explicitHeader,
  ldro: vector.lowDataRate,
});

const SF7 = { sf: 7, codingRate: '4/5', implicitHeader: false, crc: true, ldro: false };
const HELLO = new TextEncoder().encode('Hello');

const codings = fc
  .record({
    sf: fc.integer({ min: 5, max: 12 }),
    codingRate: fc.constantFrom(...CODING_RATES),
    implicitHeader: fc.boolean(),
    crc: fc.boolean(),
    ldro: fc.boolean(),
  })
  .map((coding) => ({ ...coding, implicitHeader: coding.implicitHeader || coding.sf < 7 }));
const payloads = fc.uint8Array({ minLength: 1, maxLength: 255, size: 'max' });

describe('encodeSymbols', () => {
  it('whitens and checks as LoRa does', () => {
    expect([...whiten(new Uint8Array(10))]).toEqual([...bytesOf('fffefcf8f0e1c2850b17')]);
    expect(payloadCrc(new TextEncoder().encode('123456789'))).toBe(0xbeef);
  });

  it('sends "Hello" as gr-lora_sdr does', () => {
    expect(encodeSymbols(HELLO, SF7).join(' ')).toBe(
      '17 13 125 1 1 17 5 5 54 126 33 71 41 38 7 125 84 5',
    );
  });

  it.skipIf(!hasShared)('matches all 62 vectors of gr-lora_sdr, both ways', () => {
    const vectors = readShared('symbols.json');
    expect(vectors).toHaveLength(62);
    for (const vector of vectors) {
      const payload = bytesOf(vector.payloadHex);
      expect([...encodeSymbols(payload, codingOf(vector))], vector.id).toEqual(vector.symbols);
      expect(decodeSymbols(vector.symbols, codingOf(vector), payload.length)).toMatchObject({
        payload,
        crc: vector.crc ? 'ok' : 'none',
      });
    }
  });

  it('names the legal range', () => {
    expect(() => encodeSymbols(new Uint8Array(256), SF7)).toThrow(/1 to 255, got 256/);
    expect(() => encodeSymbols(new Uint8Array(0), SF7)).toThrow(/1 to 255, got 0/);
    expect(() => encodeSymbols(HELLO, { ...SF7, sf: 6, lowSfForm: 'legacy' })).toThrow(
      /implicit header/,
    );
    expect(() => encodeSymbols(HELLO, { ...SF7, codingRate: '4/9' })).toThrow(/4\/5, 4\/6/);
  });
});

describe('decodeSymbols', () => {
  it('undoes encodeSymbols for any settings', () => {
    const property = fc.property(codings, payloads, (coding, payload) => {
      const symbols = encodeSymbols(payload, coding);
      expect(symbols).toHaveLength(symbolCount(coding, payload.length));
      expect(decodeSymbols([...symbols, 3, 1, 4], coding, payload.length)).toEqual({
        payload,
        crc: coding.crc ? 'ok' : 'none',
        complete: true,
        doubtful: false,
        symbols,
        misfit: 0,
      });
      if (coding.implicitHeader) return;
      const { codingRate, crc } = coding;
      const header = { length: payload.length, codingRate, crc, misfit: 0 };
      expect(decodeHeader(symbols, coding.sf)).toEqual(header);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('mends any one wrong symbol at 4/7 and 4/8, and an erased one at every rate', () => {
    const property = fc.property(
      codings,
      payloads,
      fc.nat(),
      fc.nat(),
      (coding, payload, at, to) => {
        const received = [...encodeSymbols(payload, coding)];
        const symbol = to % 2 ** coding.sf;
        const doubtful = { symbol, alternatives: [{ symbol: symbol ^ 16, logLikelihood: -0.1 }] };
        received[at % received.length] = coding.codingRate >= '4/7' ? symbol : doubtful;
        expect(decodeSymbols(received, coding, payload.length).payload).toEqual(payload);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 100 });
  });

  it('reads a header whose peaks have all drifted by a bin', () => {
    for (const drift of [-1, 1]) {
      const shifts = [...encodeSymbols(HELLO, SF7)].map((shift) => shift + drift);
      const spectra = shifts.map((shift) => new Float32Array(128).fill(9, shift, shift + 1));
      expect(decodeHeader(shifts, 7)?.length).toBe(5);
      expect(decodeHeader(spectra, 7)?.length).toBe(5);
    }
  });

  it('loses far fewer frames from spectra than from hard decisions', () => {
    const random = new Random(3);
    const lost = { hard: 0, soft: 0 };
    for (let frame = 0; frame < 150; frame++) {
      const payload = Uint8Array.from({ length: 16 }, () => random.integer(256));
      const soft = [...encodeSymbols(payload, SF7)].map((shift) =>
        Float32Array.from({ length: 128 }, (_, bin) =>
          Math.hypot(random.gaussian() + (bin === shift ? 5 : 0), random.gaussian()),
        ),
      );
      const hard = soft.map((spectrum) => spectrum.indexOf(Math.max(...spectrum)));
      if (decodeSymbols(hard, SF7, 16).crc !== 'ok') lost.hard++;
      if (decodeSymbols(soft, SF7, 16).crc !== 'ok') lost.soft++;
    }
    expect(lost.hard).toBeGreaterThan(40);
    expect(lost.soft).toBeLessThan(lost.hard / 5);
  });

  it('fits better under the true LDRO setting, with no CRC', () => {
    const long = fc.uint8Array({ minLength: 12, maxLength: 40 });
    const property = fc.property(codings, long, (settings, payload) => {
      const coding = { ...settings, crc: false };
      const symbols = encodeSymbols(payload, coding);
      const wrong = decodeSymbols(symbols, { ...coding, ldro: !coding.ldro }, payload.length);
      expect(wrong.misfit).toBeGreaterThan(1);
    });
    fc.assert(property, { seed: 4, numRuns: 60 });
  });

  it('gives what it can of a frame cut short', () => {
    const symbols = encodeSymbols(HELLO, SF7).subarray(0, 15);
    expect(decodeSymbols(symbols, SF7, 5)).toMatchObject({
      payload: HELLO.slice(0, 3),
      crc: 'bad',
      complete: false,
    });
    expect(decodeHeader(symbols.subarray(0, 7), 7)).toBeUndefined();
  });

  it('finds few headers in random symbols', () => {
    const random = new Random(5);
    const draw = () => Array.from({ length: 8 }, () => random.integer(512));
    const found = Array.from({ length: 1000 }, () => decodeHeader(draw(), 9)).filter(Boolean);
    expect(found.length).toBeLessThan(8);
  });

  it.skipIf(!hasShared)('keeps the padding of a real radio, and ignores it', () => {
    for (const recording of readShared('on-air/manifest.json').recordings) {
      const payload = bytesOf(recording.payloadsHex[0]);
      const symbols = Uint16Array.from(recording.observedSymbols);
      const decoded = decodeSymbols(symbols, codingOf(recording), payload.length);
      expect(decoded).toMatchObject({ payload, crc: 'ok', symbols });
      expect(encodeSymbols(payload, codingOf(recording))).not.toEqual(symbols);
    }
  });
});

describe('sync words', () => {
  it('are sent signed, and read in either form', () => {
    expect(syncSymbols(0x34, 7)).toEqual([24, 32]);
    expect(syncSymbols(0x2b, 11)).toEqual([16, 2008]);
    expect(readSyncWord(11, 17, 87)).toBe(0x2b);
    expect(readSyncWord(11, 16, 1000)).toBeUndefined();
    for (let word = 0; word < 256; word++) {
      for (const sf of [7, 8, 12]) expect(readSyncWord(sf, ...syncSymbols(word, sf))).toBe(word);
    }
  });
});
