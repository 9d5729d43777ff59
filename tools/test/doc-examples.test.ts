import { rmSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  createExampleProject,
  findAllExamples,
  findExamples,
  runExamples,
  typeCheckExamples,
} from '../doc-examples.mjs';

const project = createExampleProject();
afterAll(() => rmSync(project, { recursive: true }));

describe('the examples in the manual', () => {
  const examples = findAllExamples();

  test('exist, and pass the type checker', () => {
    expect(examples.length).toBeGreaterThan(0);
    typeCheckExamples(project, examples);
  });

  let faults: string[][];
  beforeAll(() => {
    faults = runExamples(
      project,
      examples.map(({ code }) => code),
    );
  });
  for (const [i, { name }] of examples.entries()) test(name, () => expect(faults[i]).toEqual([]));
});

describe('the example runner', () => {
  test('finds TypeScript blocks alone, indented or not', () => {
    const markdown = '```sh\nls\n```\n\n```ts\none();\n```\n- item\n  ```ts\n  two();\n  ```\n';
    expect(findExamples(markdown)).toEqual([
      { line: 5, code: 'one();\n' },
      { line: 9, code: '  two();\n' },
    ]);
  });

  test('gives each example its own faults', () => {
    const faults = runExamples(project, [
      'console.log(1 + 1); // => 3',
      'if (false)\n  console.log(2); // => 2',
      "import { missing } from '@selora/dsp';\nmissing();",
      'console.log(1 + 1); // => 2',
    ]);
    expect(faults).toEqual([
      [expect.stringContaining('promises "3" but printed "2"')],
      [expect.stringContaining('but printed ""')],
      [expect.stringContaining('the example failed')],
      [],
    ]);
  });

  test('refuses a promise that it cannot check', () => {
    expect(() => runExamples(project, ['const two = 2; // => 2'])).toThrow('must end a one-line');
  });

  test('fails a type error', () => {
    const code = "import { Random } from '@selora/dsp';\nnew Random('seed');";
    expect(() => typeCheckExamples(project, [{ name: 'bad', code }])).toThrow('not assignable');
  });
});
