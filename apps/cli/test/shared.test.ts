import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hertz, integerIn, integersIn, listOf, oneOf, safeText } from '@selora/commands';
import { describe, expect, test } from 'vitest';
import { AtomicFile, writeFileAtomically } from '../src/shared/atomic-file.js';
import { runCli, scratchFolder } from './run-cli.js';

describe('flag parsers', () => {
  test('read hertz', () => {
    const texts = ['125000', '125k', '62.5kHz', '1.024M', '-3.1k'];
    expect(texts.map(hertz)).toEqual([125000, 125000, 62500, 1024000, -3100]);
    for (const text of ['', 'k', '1e999', '12x']) expect(() => hertz(text)).toThrow(/125k/);
  });

  test('expand ranges', () => {
    expect(integersIn(5, 12)('5,7:9')).toEqual([5, 7, 8, 9]);
    for (const text of ['9:7', '7:13', '7:8:9', '7,,8'])
      expect(() => integersIn(5, 12)(text)).toThrow();
  });

  test('state what is legal', () => {
    expect(integerIn(0, 255)('0x34')).toBe(52);
    expect(() => integerIn(5, 12)('7.5')).toThrow('from 5 to 12');
    expect(listOf(oneOf(['awgn', 'rician']))('AWGN, rician')).toEqual(['awgn', 'rician']);
  });
});

test('control codes become escapes', () => {
  expect(safeText('é\x1b[2J\n\x9b\u202e')).toBe('é\\x1b[2J\\x0a\\x9b\\u202e');
});

test('an output appears only when committed, and a link to it stays a link', () => {
  const folder = scratchFolder();
  const path = join(folder, 'out');
  writeFileSync(path, 'old');
  const file = new AtomicFile(path);
  file.write('half');
  file.discard();
  expect(readFileSync(path, 'utf8')).toBe('old');
  symlinkSync(path, join(folder, 'link'));
  writeFileAtomically(join(folder, 'link'), 'new');
  expect(readFileSync(path, 'utf8')).toBe('new');
  expect(readdirSync(folder).sort()).toEqual(['link', 'out']);
});

test('bad usage is one line and exit code 2', () => {
  const { status, stdout, stderr } = runCli(['--versoin']);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^selora: unknown option .*--version.*\n$/);
});

test('--version is the version of the package', () => {
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  expect(runCli(['--version']).stdout).toBe(`${version}\n`);
});
