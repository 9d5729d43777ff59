// Has the compiler check that programs written against a release's declarations still compile.
//
// Such a program names `Burst` and gets today's `Burst`. So in a copy of the declarations, each
// exported type is renamed `Burst$`, and every mention of it leads to today's. Each export is then
// used as its old declaration allowed: called, built and read. Additions pass, and so does a new
// choice in a field that is a union of names.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../workspace.mjs';

/** @import { Declarations, Export } from './declarations.mjs' */

/** Programs only hand these in, so their fields may come to accept more. */
const ONLY_BUILT = /(Options|Input|Figure|Placement|Plugins)$/;

/** Programs only receive these, so they may gain fields that are always there. */
const ONLY_READ = [
  'BurstKernel',
  'DecodedHeader',
  'DecodedPayload',
  'LinkChoice',
  'LinkPlan',
  'MeasuredSignal',
  'OpenedRecording',
  'PeakKernel',
  'Progress',
  'ReceivedFrame',
  'ReceiverCounts',
  'Recording',
  'Reproduction',
  'RowSumKernel',
  'SearchedSettings',
  'Signalling',
];

const HELPERS = `
type Opaque = ((...args: never) => unknown) | ArrayBufferView;
/** T, with any value allowed where a field was one of a few. */
type Loose<T> = T extends Opaque ? T
  : T extends Promise<infer Value> ? Promise<Loose<Value>>
  : T extends object ? { [Key in keyof T]: LooseField<T[Key]> } : T;
type LooseField<T> = T extends string ? string : T extends number ? number : Loose<T>;
type KeyOfAny<T> = T extends unknown ? keyof T : never;
type FieldOfAny<T, Key> = T extends unknown ? T[Key & keyof T] : never;
/** The keys of Old, to a depth of 4, that New lacks. Assignment lets a lost optional key pass. */
type Lost<Old, New, Depth extends 0[] = []> = Depth['length'] extends 4 ? never
  : unknown extends New ? never
  : Old extends Opaque ? never
  : Old extends readonly unknown[] ? Lost<Old[number], FieldOfAny<New, number>, Depth>
  : Old extends object ? {
      [Key in keyof Old]-?: Key extends KeyOfAny<New>
        ? Lost<Old[Key], FieldOfAny<New, Key>, [...Depth, 0]> : Key;
    }[keyof Old] : never;
declare function some<T>(): T;
`;

/**
 * @param {string} old
 * @param {string} today
 */
const keepsKeys = (old, today) => `some<Lost<${old}, ${today}>>() satisfies never`;

/**
 * @param {string} old The type of a function.
 * @param {string} today An expression for today's.
 */
function call(old, today) {
  return [
    `${today}(...some<Parameters<${old}>>()) satisfies Loose<ReturnType<${old}>>`,
    keepsKeys(`Parameters<${old}>`, `Parameters<typeof ${today}>`),
    keepsKeys(`Awaited<ReturnType<${old}>>`, `Awaited<ReturnType<typeof ${today}>>`),
  ];
}

/**
 * Assignment compares methods leniently, so each is called.
 * @param {string} name
 * @param {string} text
 */
function callMethods(name, text) {
  const body = text.match(new RegExp(`^export .* ${name} .*\\{\\n([^]*?)^\\}`, 'm'))?.[1] ?? '';
  return [...body.matchAll(/^ {4}(?!constructor)(\w+)\(/gm)].flatMap(([, method]) =>
    call(`${name}$['${method}']`, `value.${method}`),
  );
}

/**
 * The statements that a program might have made of one export, which today is `today.NAME`.
 * @param {Export} exported
 * @param {string} text
 * @returns {string[]}
 */
function listUses({ name, kind }, text) {
  const [old, today] = [`${name}$`, `today.${name}`];
  if (kind === 'function') return call(`typeof ${name}`, today);
  if (kind === 'const') {
    const isList = new RegExp(`const ${name}: readonly \\[`).test(text);
    if (isList) return [`some<(typeof ${name})[number]>() satisfies (typeof ${today})[number]`];
    return [`${today} satisfies LooseField<typeof ${name}>`];
  }
  const reads = [`value satisfies LooseField<${old}>`, ...callMethods(name, text)];
  const uses = [`const value = some<${today}>()`, keepsKeys(old, today)];
  if (kind === 'class') {
    const [before, after] = [old, today].map((each) => `ConstructorParameters<typeof ${each}>`);
    return [...uses, ...reads, `new ${today}(...some<${before}>())`, keepsKeys(before, after)];
  }
  if (!ONLY_READ.includes(name)) uses.push(`some<${old}>() satisfies ${today}`);
  return ONLY_BUILT.test(name) ? uses : [...uses, ...reads];
}

/**
 * @param {Declarations} declarations
 * @returns {string} The file with its exported types renamed, and their names given to today's.
 */
function redirectTypes({ text, exports }) {
  let changed = text;
  for (const { entry, name, kind } of new Map(exports.map((each) => [each.name, each])).values()) {
    if (kind === 'function' || kind === 'const') continue;
    changed = changed.replace(
      new RegExp(`^(export (declare )?${kind} ${name})\\b`, 'm'),
      (declared) => `import { ${name} } from '${entry}';\nexport { ${name} };\n${declared}$`,
    );
  }
  return changed;
}

/**
 * @param {Declarations[]} release
 * @param {string} project An empty folder in which today's packages can be imported.
 * @returns {string} The compiler's complaints, each under the export's name; empty if all is well.
 */
export function findBreaks(release, project) {
  /** @type {Record<string, string>} */
  const files = { 'package.json': '{ "type": "module" }', 'helpers.d.ts': HELPERS };
  for (const declarations of release) {
    const { file, text, exports } = declarations;
    files[`released/${file}`] = redirectTypes(declarations);
    for (const exported of exports) {
      const { entry, name, kind } = exported;
      const old = kind === 'function' || kind === 'const' ? name : `${name}$`;
      files[`${entry.replaceAll('/', '.')}.${name}.${kind}.ts`] = [
        `import * as today from '${entry}'`,
        `import type { ${old} } from './released/${file.replace('.d.ts', '.js')}'`,
        ...listUses(exported, text),
      ].join(';\n');
    }
  }
  // The old declarations are checked too: one that cannot be resolved would allow anything.
  const compilerOptions = {
    noEmit: true,
    types: ['node'],
    noUnusedLocals: false,
    verbatimModuleSyntax: false,
    declaration: false,
    skipLibCheck: false,
  };
  const config = { extends: join(ROOT, 'tsconfig.base.json'), compilerOptions };
  files['tsconfig.json'] = JSON.stringify(config);
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), text);
  }
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const run = spawnSync(process.execPath, [tsc], { cwd: project, encoding: 'utf8' });
  return run.status === 0 ? '' : `${run.stdout}${run.stderr}${run.error ?? ''}`;
}
