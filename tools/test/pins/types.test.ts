import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createExampleProject } from '../../doc-examples.mjs';
import { findBreaks } from '../../pins/compatibility.mjs';
import { recordDeclarations } from '../../pins/declarations.mjs';
import { listReleases, readPin } from '../../pins/store.mjs';
import { ROOT } from '../../workspace.mjs';

function createProject() {
  const project = createExampleProject();
  onTestFinished(() => rmSync(project, { recursive: true }));
  return project;
}

test.each(listReleases())('programs written against %s still compile', (release) => {
  const project = createProject();
  for (const [owner, name] of [
    ['sim', 'zod'],
    ['dsp', 'ndarray'],
  ]) {
    const source = name === 'zod' ? name : `@types/${name}`;
    const installed = join(ROOT, 'packages', owner, 'node_modules', source);
    symlinkSync(installed, join(project, 'node_modules', name), 'junction');
  }
  expect(findBreaks(readPin(release, 'types'), project)).toBe('');
  const require = createRequire(join(project, 'main.js'));
  expect(require('@selora/sim/scenario.schema.json').title).toBe('Selora scenario');
});

const box = (members) => `declare class NAME {\n    #private;\n    ${members}\n}`;

/** Each is a declaration as it was, and as it has become. */
const BREAKS = {
  removed: ['declare function NAME(): void;', 'declare function other(): void;'],
  newArgument: ['declare function NAME(): void;', 'declare function NAME(a: 1): void;'],
  lostArgument: ['declare function NAME(a?: 1): void;', 'declare function NAME(): void;'],
  madeAsync: ['declare function NAME(): number;', 'declare function NAME(): Promise<number>;'],
  lostInlineOption: [
    'declare function NAME(o: { a?: 1; b?: 1 }): void;',
    'declare function NAME(o: { a?: 1 }): void;',
  ],
  lostChoice: ["type NAME = 'a' | 'b';", "type NAME = 'a';"],
  lostItem: ["declare const NAME: readonly ['a', 'b'];", "declare const NAME: readonly ['a'];"],
  RenamedOptions: ['interface NAME { a: 1; b?: 1 }', 'interface NAME { a: 1; c?: 1 }'],
  RequiredField: ['interface NAME { a: 1 }', 'interface NAME { a: 1; b: 1 }'],
  ReceivedFrame: ['interface NAME { a: number }', 'interface NAME { a: number | null }'],
  LostMethod: [box('run(): void;'), box('go(): void;')],
  NarrowedMethod: [box('run(a: 1 | 2): void;'), box('run(a: 1): void;')],
  NarrowedConstructor: [box('constructor(a?: 1);'), box('constructor(a: 1);')],
};
const ADDITIONS = {
  optionalArgument: ['declare function NAME(): void;', 'declare function NAME(a?: 1): void;'],
  newChoice: ["type NAME = 'a';", "type NAME = 'a' | 'b';"],
  newItem: ["declare const NAME: readonly ['a'];", "declare const NAME: readonly ['b', 'a'];"],
  WiderOptions: ['interface NAME { a: number }', 'interface NAME { a: number | 1[]; b?: 1 }'],
  ReceiverCounts: ['interface NAME { a: 1 }', 'interface NAME { a: 1; b: 1 }'],
  NewMethod: [box('run(): void;'), box('run(): void;\n    go(): void;')],
};

test('the check finds each kind of break, and lets additions pass', () => {
  const project = createProject();
  const writePackage = (folder, version) => {
    const text = Object.entries({ ...BREAKS, ...ADDITIONS })
      .map(([name, forms]) => `export ${forms[version].replace('NAME', name)}\n`)
      .join('');
    const manifest = { name: 'toy', type: 'module', exports: { '.': { types: './dist/a.d.ts' } } };
    mkdirSync(join(folder, 'dist'), { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
    writeFileSync(join(folder, 'dist/a.d.ts'), text);
  };
  const workspace = join(project, 'node_modules/.old');
  writePackage(join(workspace, 'packages/toy'), 0);
  mkdirSync(join(workspace, 'apps'));
  writePackage(join(project, 'node_modules/toy'), 1);

  const complaints = findBreaks(recordDeclarations(workspace), project);
  const named = new Set([...complaints.matchAll(/^toy\.(\w+)/gm)].map(([, name]) => name));
  expect([...named].sort()).toEqual(Object.keys(BREAKS).sort());
});
