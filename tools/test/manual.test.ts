import { expect, test } from 'vitest';
import { findBrokenLinks, findFlags, readManual } from '../manual.mjs';

const pages = readManual();

test('every link in the manual leads to a file, and to a heading in it', () => {
  const broken = pages.flatMap((page) => findBrokenLinks(page).map((to) => `${page.name}: ${to}`));
  expect(broken).toEqual([]);
});

test('a link to a missing file or heading is found, but not in code', () => {
  const markdown = `## What \`decode\` writes, and why
[a](#what-decode-writes-and-why) [b](#gone) ![c](gone.svg) [d](../README.md#limits)
[e](../README.md#gone) [f](https://example.org/x#y) \`f[0](x)\``;
  expect(findBrokenLinks({ name: 'docs/page.md', markdown })).toEqual([
    '#gone',
    'gone.svg',
    '../README.md#gone',
  ]);
});

test('every command in the manual has the flags that it is given', async () => {
  const used = pages.flatMap(({ name, markdown }) =>
    findFlags(markdown).map((each) => ({ name, ...each })),
  );
  expect(used).toContainEqual({ name: 'README.md', command: 'simulate', flag: '--overlap' });
  for (const { name, command, flag } of used) {
    const path = new URL(`../../apps/cli/dist/${command}/command.js`, import.meta.url).pathname;
    const { options } = (await import(path))[`${command}Command`];
    const known = ['--help', ...options.flatMap(({ long, short }) => [long, short])];
    expect(known, `selora ${command}, in ${name}`).toContain(flag);
  }
});
