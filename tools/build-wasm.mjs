// Compiles packages/dsp/assembly/*.ts into one WebAssembly module and embeds it in a TypeScript
// file, so that @selora/dsp needs neither a bundler plug-in nor a fetch.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const dsp = fileURLToPath(new URL('../packages/dsp/', import.meta.url));
const entries = readdirSync(`${dsp}assembly`).filter((name) => name.endsWith('.ts'));
const flags = '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert';

/** @type {string | Uint8Array} */
let binary = '';
const { error, stderr } = await asc.main(
  [
    ...entries.sort().map((name) => `assembly/${name}`),
    ...flags.split(' '),
    ...['--use', 'abort=', '--baseDir', dsp, '--outFile', 'kernels.wasm'],
  ],
  {
    writeFile: (_name, contents) => {
      binary = contents;
    },
  },
);
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}

mkdirSync(`${dsp}src/generated`, { recursive: true });
writeFileSync(
  `${dsp}src/generated/wasm.ts`,
  `// Built from assembly/ by tools/build-wasm.mjs.\nexport const WASM_BASE64: string =\n  '${Buffer.from(binary).toString('base64')}';\n`,
);
