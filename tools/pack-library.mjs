// biome-ignore-all lint/suspicious/noUndeclaredEnvVars: turbo does not run this file
// Packs libraries, with the Selora packages that they need, for a project that has no registry of ours.
// Usage: pnpm pack:library NAME... FOLDER
import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { pack } from './packaging/tarballs.mjs';
import { listPackages } from './workspace.mjs';

const libraries = new Map(
  listPackages().flatMap((each) => (each.manifest.private ? [] : [[each.manifest.name, each]])),
);
const words = process.argv.slice(2);
const names = new Set(words.slice(0, -1).map((word) => `@selora/${word.replace('@selora/', '')}`));
const isFolderMissing = libraries.has(`@selora/${words.at(-1)}`);
if (names.size === 0 || isFolderMissing || [...names].some((name) => !libraries.has(name))) {
  const choices = [...libraries.keys()].join(', ').replaceAll('@selora/', '');
  console.error(`Usage: pnpm pack:library NAME... FOLDER, where each NAME is one of ${choices}`);
  process.exit(2);
}

// A set's loop also visits what is added to it.
for (const name of names) {
  for (const needed of Object.keys(libraries.get(name)?.manifest.dependencies ?? {})) {
    if (libraries.has(needed)) names.add(needed);
  }
}

// pnpm runs a script at the top of the workspace, and says where it was typed.
const folder = resolve(process.env.INIT_CWD ?? '.', words[words.length - 1]);
mkdirSync(folder, { recursive: true });
const wanted = [...libraries.values()].filter(({ manifest }) => names.has(manifest.name));
for (const tarball of pack(folder, wanted).values()) console.log(tarball);
console.error('Install these together, with one `npm install` in your project.');
