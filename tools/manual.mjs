// The manual's Markdown files, and the links and commands in them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { listPackages, ROOT } from './workspace.mjs';

const FENCED_BLOCK = /^( *)```[\s\S]*?^\1```/gm;
const INLINE_CODE = /`[^`\n]+`/g;
/** Links with a scheme lead out of the repository. */
const LOCAL_LINK = /\]\((?![a-z]+:)([^)#\s]*)(?:#([^)\s]*))?\)/g;

/** The Markdown files at the top, in docs/ and in each package, named by their paths from the root. */
export function readManual() {
  return [ROOT, join(ROOT, 'docs'), ...listPackages().map(({ folder }) => folder)]
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((file) => file.endsWith('.md'))
    .map((file) => ({ name: relative(ROOT, file), markdown: readFileSync(file, 'utf8') }));
}

/**
 * The anchors that GitHub gives a text's headings.
 * @param {string} markdown
 */
function anchorsOf(markdown) {
  return [...markdown.replace(FENCED_BLOCK, '').matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/**
 * A page's links and images that lead to no file, or to no heading in it.
 * @param {{ name: string, markdown: string }} page
 */
export function findBrokenLinks({ name, markdown }) {
  const prose = markdown.replace(FENCED_BLOCK, '').replace(INLINE_CODE, '');
  return [...prose.matchAll(LOCAL_LINK)].flatMap(([link, path, anchor]) => {
    const file = join(ROOT, dirname(name), decodeURI(path));
    const read = () => (path === '' ? markdown : readFileSync(file, 'utf8'));
    const resolves = existsSync(file) && (!anchor || anchorsOf(read()).includes(anchor));
    return resolves ? [] : link.slice(']('.length, -1);
  });
}

/**
 * Each flag that follows `selora COMMAND` in a text's code.
 * @param {string} markdown
 */
export function findFlags(markdown) {
  const code = [FENCED_BLOCK, INLINE_CODE].flatMap((kind) => markdown.match(kind) ?? []).join('\n');
  const lines = code.replaceAll('\\\n', ' ').matchAll(/(?<![\w@/-])selora ([a-z]+) ([^#|\n]*)/g);
  return [...lines].flatMap(([, command, rest]) =>
    (rest.match(/(?<=^| )--?[a-z][a-z\d-]*/g) ?? []).map((flag) => ({ command, flag })),
  );
}
