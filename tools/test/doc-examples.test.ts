import { rmSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import {
  createExampleProject,
  findAllExamples,
  findExamples,
  runExample,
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

  for (const { name, code } of examples) test(name, () => runExample(project, code));
});

describe('the example runner', () => {
  test('finds TypeScript blocks alone, indented or not', () => {
    const markdown = '```sh\nls\n```\n\n```ts\none();\n```\n- item\n  ```ts\n  two();\n  ```\n';
    expect(findExamples(markdown)).toEqual([
      { line: 5, code: 'one();\n' },
      { line: 9, code: '  two();\n' },
    ]);
  });

  test.each([
    ['console.log(1 + 1); // => 3', 'promises "3" but printed "2"'],
    ['if (false)\n  console.log(2); // => 2', 'but printed ""'],
    ['const two = 2; // => 2', 'must end a one-line console.log'],
    ["import { missing } from '@selora/dsp';\nmissing();", 'the example failed'],
  ])('fails bad example %#', (code, message) => {
    expect(() => runExample(project, code)).toThrow(message);
  });

  test('fails a type error', () => {
    const code = "import { Random } from '@selora/dsp';\nnew Random('seed');";
    expect(() => typeCheckExamples(project, [{ name: 'bad', code }])).toThrow('not assignable');
  });
});
