import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { afterAll } from 'vitest';

/** Gives a function that makes a folder of files. All are removed when the test file ends. */
export function useFolders() {
  const root = fs.mkdtempSync(path.join(tmpdir(), 'selora-'));
  afterAll(() => fs.rmSync(root, { recursive: true }));

  return function folderWith(files) {
    const folder = fs.mkdtempSync(path.join(root, 'case-'));
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), content);
    }
    return folder;
  };
}
