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

/** Under the tests' own limit, so that an example which never ends is named as the cause. */
const TIMEOUT_MS = 100_000;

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
 * An example as JavaScript, whose checked `console.log` lines tag what they print, and the texts
 * that they promise.
 * @param {string} code
 * @param {number} example Its place in the list, which keeps its tags its own.
 */
function prepare(code, example) {
  /** @type {{ tag: string, text: string }[]} */
  const promised = [];
  const tagged = code.replace(CHECKED_LOG, (_line, indent, values, text) => {
    const tag = `${example}.${promised.length}`;
    promised.push({ tag, text });
    return `${indent}console.log('\\x00${tag}\\x00%s\\x00', formatLog(${values}));`;
  });
  if (promised.length !== code.split('// =>').length - 1) {
    throw new Error(`a "// =>" comment must end a one-line console.log(...); statement:\n${code}`);
  }
  const source = `import { format as formatLog } from 'node:util'; ${tagged}`;
  return { promised, script: transformSync(source, { loader: 'ts' }).code };
}

/** Runs the example of each folder in that folder. One process loads the packages once for all. */
const RUNNER = `import { pathToFileURL } from 'node:url';
for (const [example, folder] of process.argv.slice(2).entries()) {
  process.chdir(folder);
  await import(pathToFileURL('example.mjs')).catch((error) =>
    console.log('\\x00%s.error\\x00%s\\x00', example, error?.stack ?? error));
}`;

/**
 * Node breaks long values over lines, which a comment cannot.
 * @param {string} text
 */
const onOneLine = (text) => text.replace(/\s+/g, ' ').trim();

/**
 * Runs examples, and gives the faults of each: that it failed, or that a
 * `console.log(x); // => text` line printed otherwise.
 * @param {string} project
 * @param {string[]} codes
 * @returns {string[][]}
 */
export function runExamples(project, codes) {
  const examples = codes.map(prepare);
  const folders = examples.map(({ script }) => {
    const folder = mkdtempSync(join(project, 'example-'));
    writeFileSync(join(folder, 'example.mjs'), script);
    return folder;
  });
  const runner = join(project, 'runner.mjs');
  writeFileSync(runner, RUNNER);
  const run = spawnSync(process.execPath, [runner, ...folders], {
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
    timeout: TIMEOUT_MS,
  });
  if (run.status !== 0)
    throw new Error(`the examples did not end well: ${run.error ?? run.stderr}`);
  const logs = [...run.stdout.matchAll(/\0([^\0]+)\0([^\0]*)\0/g)];
  /** @param {string} tag */
  const printedAt = (tag) => logs.filter((log) => log[1] === tag).map((log) => log[2]);
  return examples.map(({ promised }, example) => [
    ...printedAt(`${example}.error`).map((error) => `the example failed: ${error}`),
    ...promised.flatMap(({ tag, text }) => {
      const printed = onOneLine(printedAt(tag).join(' '));
      if (printed === onOneLine(text)) return [];
      return `the example promises "${text}" but printed "${printed}"`;
    }),
  ]);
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
