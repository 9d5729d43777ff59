import { expect, test } from 'vitest';
import { Random, viewComplex } from '../src/index.js';
import { Unpacker } from '../src/internal.js';

test.each([Float32Array, Int16Array, Int8Array, Uint8Array])(
  'SIMD unpacking equals its plain twin: %o',
  (ArrayType) => {
    const [simd, plain] = ['simd', 'plain'].map((backend) => {
      const packing = { ArrayType, stride: 2, zero: 127.5, scale: 1 / 128 };
      const unpacker = new Unpacker(packing, 301, { backend });
      const random = new Random(1);
      unpacker.values.set(Array.from({ length: 602 }, () => random.integer(65_536) - 32_768));
      unpacker.unpack(299);
      expect(unpacker.samples.im[298]).toBe((unpacker.values[597] - 127.5) / 128);
      return viewComplex(unpacker.samples, 0, 299);
    });
    expect(simd).toEqual(plain);
  },
);
