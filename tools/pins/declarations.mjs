// Records a release's type declarations, and what each entry of each package exports.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { listPackages } from '../workspace.mjs';

/**
 * @typedef {object} Export
 * @property {string} entry What a program imports it from, such as `@selora/sim/node`.
 * @property {string} name
 * @property {string} kind `function`, `const`, `class`, `abstract class`, `interface` or `type`.
 *
 * @typedef {object} Declarations One .d.ts file, without its comments.
 * @property {string} file Such as `sim/plan/plan.d.ts`.
 * @property {string} text
 * @property {Export[]} exports Those of its declarations that an entry exports.
 */

const DECLARED =
  /^export (?:declare )?(?:async )?(function|const|(?:abstract )?class|interface|type) (\w+)/gm;
const RENAMED = /^export \{ \w+ as (\w+) \} from '[^.]/gm;
const PASSED_ON = /^export (?:type )?(?:\*|\{(.*)\}) from '(\..*)';/gm;
const RELATIVE_PATH = /(?:from |import\()['"](\.[^'"]*)['"]/g;

/**
 * @param {string} file
 * @param {string} path
 */
const resolveImport = (file, path) => posix.join(file, '..', path.replace(/\.js$/, '.d.ts'));

/** @param {string} workspace */
export function recordDeclarations(workspace) {
  /** @type {Map<string, Declarations>} */
  const files = new Map();

  /**
   * Reads a file, and all that it imports.
   * @param {string} file
   * @returns {Declarations}
   */
  function load(file) {
    const loaded = files.get(file);
    if (loaded) return loaded;
    const source = readFileSync(join(workspace, 'packages', file.replace('/', '/dist/')), 'utf8');
    const text = source.replace(/^ *\/\*\*[\s\S]*?\*\/\n|^ *#private;\n/gm, '');
    const declarations = { file, text, exports: [] };
    files.set(file, declarations);
    for (const [, path] of text.matchAll(RELATIVE_PATH)) load(resolveImport(file, path));
    return declarations;
  }

  /**
   * @param {string} file
   * @returns {{ name: string, kind: string, file: string }[]}
   */
  function listExports(file) {
    const { text } = load(file);
    const own = [...text.matchAll(DECLARED)].map(([, kind, name]) => ({ name, kind, file }));
    const passedOn = [...text.matchAll(PASSED_ON)].flatMap(([, list, path]) => {
      const all = listExports(resolveImport(file, path));
      if (list === undefined) return all;
      return list
        .replace(/, $/, '')
        .split(',')
        .map((item) => {
          const found = all.find(({ name }) => name === item.trim().replace(/^type /, ''));
          if (!found) throw new Error(`cannot follow the export "${item}" of ${file}`);
          return found;
        });
    });
    // Another package's export is pinned there. Here it need only keep this name.
    const renamed = [...text.matchAll(RENAMED)].map(([, name]) => ({ name, kind: 'const', file }));
    return [...own, ...renamed, ...passedOn];
  }

  for (const { folder, manifest } of listPackages(workspace)) {
    for (const [subpath, { types }] of Object.entries(manifest.exports ?? {})) {
      if (types === undefined) continue;
      const entry = posix.join(manifest.name, subpath);
      const index = posix.join(posix.basename(folder), types.replace('dist/', ''));
      for (const { name, kind, file } of listExports(index)) {
        load(file).exports.push({ entry, name, kind });
      }
    }
  }
  return [...files.values()];
}
