// Finds the ```ts blocks of the manual, and runs each as a program that has installed the packages.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { readManual } from './manual.mjs';
import { listPackages, ROOT } from './workspace.mjs';

const BLOCK = /^( *)```(?:ts|typescript)\r?\n([\s\S]*?)^\1```/gm;
const CHECKED_LOG = /^(\s*)console\.log\((.*)\);\s*\/\/ => (.*?)\s*$/gm;

/**
 * The examples in a Markdown text, each with the line it starts on.
 * @param {string} markdown
 */
export function findExamples(markdown) {
  return [...markdown.matchAll(BLOCK)].map((match) => ({
    line: markdown.slice(0, match.index).split('\n').length,
    code: match[2],
  }));
}

/** The examples in the whole manual. */
export function findAllExamples() {
  return readManual().flatMap(({ name, markdown }) =>
    findExamples(markdown).map(({ line, code }) => ({ name: `${name}:${line}`, code })),
  );
}

/** A temporary project in which every `@selora/` package, and Node's types, can be imported. */
export function createExampleProject() {
  const project = mkdtempSync(join(tmpdir(), 'selora-examples-'));
  mkdirSync(join(project, 'node_modules/@selora'), { recursive: true });
  for (const { folder, manifest } of listPackages()) {
    symlinkSync(folder, join(project, 'node_modules', manifest.name), 'junction');
  }
  symlinkSync(join(ROOT, 'node_modules/@types'), join(project, 'node_modules/@types'), 'junction');
  return project;
}

/**
 * Runs an example, and throws if it fails or a `console.log(x); // => text` line prints otherwise.
 * @param {string} project
 * @param {string} code
 */
export function runExample(project, code) {
  /** @type {string[]} */
  const promised = [];
  const marked = code.replace(CHECKED_LOG, (_line, indent, values, text) => {
    promised.push(text);
    return `${indent}console.log('\\x00${promised.length - 1}\\x00%s\\x00', formatLog(${values}));`;
  });
  if (promised.length !== code.split('// =>').length - 1) {
    throw new Error('a "// =>" comment must end a one-line console.log(...); statement');
  }
  const folder = mkdtempSync(join(project, 'example-'));
  const source = `import { format as formatLog } from 'node:util'; ${marked}`;
  writeFileSync(join(folder, 'example.mjs'), transformSync(source, { loader: 'ts' }).code);
  const run = spawnSync(process.execPath, ['example.mjs'], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
    timeout: 100_000,
  });
  if (run.status !== 0) throw new Error(`the example failed: ${run.error ?? run.stderr}`);
  promised.forEach((text, index) => {
    const logs = [...run.stdout.matchAll(new RegExp(`\0${index}\0([^\0]*)\0`, 'g'))];
    // Node breaks long values over lines, which a comment cannot.
    const printed = logs
      .map((log) => log[1])
      .join(' ')
      .replace(/\s+/g, ' ')
      .trim();
    if (printed !== text.replace(/\s+/g, ' ')) {
      throw new Error(`the example promises "${text}" but printed "${printed}"`);
    }
  });
}

/**
 * Type-checks examples together, strictly, and throws with the compiler's messages.
 * @param {string} project
 * @param {{ name: string, code: string }[]} examples
 */
export function typeCheckExamples(project, examples) {
  const folder = mkdtempSync(join(project, 'types-'));
  for (const { name, code } of examples) {
    writeFileSync(join(folder, `${name.replace(/\W/g, '-')}.mts`), code);
  }
  const compilerOptions = {
    noEmit: true,
    types: ['node'],
    noUnusedLocals: false,
    declaration: false,
  };
  const config = { extends: join(ROOT, 'tsconfig.base.json'), compilerOptions };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const run = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: 'utf8' });
  if (run.status !== 0) throw new Error(`${run.stdout}${run.stderr}`);
}
