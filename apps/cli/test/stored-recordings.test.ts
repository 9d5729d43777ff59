// These recordings were written by `encode` in the first version of the frame format. They must
// decode in every release, so never write them again.
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { runInProcess } from './run-in-process.js';

it.each(['paper', 'rotated'])(
  'a stored SE-LoRa recording under the %s law decodes',
  async (phaseLaw) => {
    const path = fileURLToPath(
      new URL(`fixtures/se-lora-v1-${phaseLaw}.sigmf-meta`, import.meta.url),
    );
    expect(JSON.parse((await runInProcess('.', ['decode', path, '--json'])).stdout)).toMatchObject({
      payloadHex: Buffer.from(`A stored frame, ${phaseLaw} law`).toString('hex'),
      crc: 'ok',
      overlap: 6,
      phaseLaw,
    });
  },
);
