// Compiles packages/dsp/assembly/*.ts into one WebAssembly module and embeds it in a TypeScript
// file, so that @selora/dsp needs neither a bundler plug-in nor a fetch. Beside it goes the type of
// every function that those files export, with its parameters' names and its comment.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { FunctionDeclaration } from 'assemblyscript';
import asc from 'assemblyscript/asc';

const dsp = fileURLToPath(new URL('../packages/dsp/', import.meta.url));
const entries = readdirSync(`${dsp}assembly`)
  .filter((name) => name.endsWith('.ts'))
  .sort()
  .map((name) => `assembly/${name}`);
const flags = '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert';

/** How JavaScript sees the types that are not a `number`. */
const SEEN_AS = new Map([
  ['void', 'void'],
  ['bool', '0 | 1'],
  ['i64', 'bigint'],
  ['u64', 'bigint'],
]);

/** @param {import('assemblyscript').TypeNode} type */
const seenAs = (type) => SEEN_AS.get(type.range.toString()) ?? 'number';

/** @type {Map<string, string>} Each exported function's member of `WasmFunctions`, by name. */
const members = new Map();

/** @param {FunctionDeclaration} declaration */
function addMember({ name, signature, range }) {
  if (members.has(name.text)) throw new Error(`two files in assembly/ export ${name.text}`);
  const before = range.source.text.slice(0, range.start).trimEnd();
  const comment = before.endsWith('*/') ? `${before.slice(before.lastIndexOf('/**'))}\n` : '';
  const parameters = signature.parameters.map((one) => `${one.name.text}: ${seenAs(one.type)}`);
  const type = `(${parameters.join(', ')}) => ${seenAs(signature.returnType)}`;
  members.set(name.text, `${comment}readonly ${name.text}: ${type};`.replace(/^/gm, '  '));
}

/** @param {import('assemblyscript').Parser} parser */
function afterParse({ sources }) {
  for (const { normalizedPath, statements } of sources) {
    if (!entries.includes(normalizedPath)) continue;
    for (const statement of statements) {
      const isExported = statement.range.toString().startsWith('export ');
      if (isExported && statement instanceof FunctionDeclaration) addMember(statement);
    }
  }
}

/** @type {string | Uint8Array} */
let binary = '';
const { error, stderr } = await asc.main(
  [
    ...entries,
    ...flags.split(' '),
    ...['--use', 'abort=', '--baseDir', dsp, '--outFile', 'kernels.wasm'],
  ],
  {
    transforms: [/** @type {import('assemblyscript/asc').Transform} */ ({ afterParse })],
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
  `// Built from assembly/ by tools/build-wasm.mjs.
export const WASM_BASE64: string =
  '${Buffer.from(binary).toString('base64')}';

/** What the files in assembly/ export. Pointers are byte addresses in the arena. */
export interface WasmFunctions {
${[...members.values()].join('\n')}
}
`,
);
