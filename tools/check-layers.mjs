// Checks that imports point down the layers and make no circle, and that nothing but a /node entry
// needs Node.
// Usage, after a build: node tools/check-layers.mjs [WORKSPACE]
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import { findCircles } from './import-circles.mjs';
import { listPackages, ROOT } from './workspace.mjs';

/** @import { Package } from './workspace.mjs' */

/**
 * What each package may import. An app may import any package, and nothing imports an app.
 * @type {Record<string, string[]>}
 */
const LAYERS = {
  dsp: [],
  modem: ['dsp'],
  channel: ['dsp', 'modem'],
  detect: ['dsp'],
  iq: ['dsp'],
  receiver: ['dsp', 'modem', 'detect'],
  sim: ['dsp', 'modem', 'channel', 'detect', 'receiver'],
  commands: ['dsp', 'modem', 'channel', 'iq', 'receiver', 'sim'],
  plot: ['dsp'],
  figures: ['dsp', 'sim', 'plot'],
};

/**
 * An app that is installed with another, which serves its files and imports none of them.
 * @type {Record<string, string>}
 */
const SERVED = { '@selora/cli': '@selora/lab' };

// Read from the text, because a bundler drops the imports of types, and those count too.
const IMPORT =
  /^(?:(?:import|export)\b[^;'"]*?from|import)\s*['"](.+?)['"]|\bimport\(\s*['"](.+?)['"]/gm;

const root = resolve(process.argv[2] ?? ROOT);

/**
 * What each source file of a package imports, as it is written.
 * @param {string} folder
 * @returns {[file: string, targets: string[]][]}
 */
function listImports(folder) {
  return readdirSync(join(folder, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.[cm]?tsx?$/.test(name))
    .map((name) => join(folder, 'src', name))
    .map((file) => [
      file,
      [...readFileSync(file, 'utf8').matchAll(IMPORT)].map((match) => match[1] ?? match[2]),
    ]);
}

/**
 * The layers leave no circle between packages, so each is searched by itself.
 * @param {Package} found
 */
function findImportCircles({ folder }) {
  /** @type {(file: string, target: string) => string} */
  const sourceOf = (file, target) => {
    const source = resolve(dirname(file), target).replace(/js$/, 'ts');
    return existsSync(`${source}x`) ? `${source}x` : source;
  };
  const imports = new Map(
    listImports(folder).map(([file, targets]) => [
      file,
      targets.filter((target) => target.startsWith('.')).map((target) => sourceOf(file, target)),
    ]),
  );
  return findCircles(imports).map(
    (circle) => `a circle of imports: ${circle.map((file) => relative(root, file)).join(' -> ')}`,
  );
}

/** @param {Package} found */
function findUpwardImports({ folder, manifest, isApp }) {
  const layer = manifest.name.replace('@selora/', '');
  const allowed = isApp ? Object.keys(LAYERS) : LAYERS[layer];
  if (!allowed) return [`${manifest.name} has no place in the LAYERS of tools/check-layers.mjs`];
  /** @param {string} name */
  const isUpward = (name) => name.startsWith('@selora/') && !allowed.includes(name.split('/')[1]);

  const faults = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })
    .filter((name) => isUpward(name) && SERVED[manifest.name] !== name)
    .map((name) => `${manifest.name} depends on ${name}, which is not below it`);
  for (const [file, targets] of listImports(folder)) {
    for (const target of targets) {
      const where = `${relative(root, file)} imports ${target}`;
      if (isUpward(target)) faults.push(`${where}, which is not below it`);
      if (target.startsWith('.') && !resolve(dirname(file), target).startsWith(folder + sep)) {
        faults.push(`${where}, which is outside its package`);
      }
    }
  }
  return faults;
}

/**
 * Follows each browser entry as a bundler would, through dependencies too.
 * @param {Package} found
 */
async function findNodeImports({ folder, manifest }) {
  /** @type {string[]} */
  const faults = [];
  for (const [subpath, entry] of Object.entries(manifest.exports ?? {})) {
    if (subpath === './node' || !entry.default?.endsWith('.js')) continue;
    /** @param {import('esbuild').OnResolveArgs} args */
    const onResolve = ({ path, importer }) => {
      if (!isBuiltin(path)) return undefined;
      faults.push(`${join(manifest.name, subpath)} reaches ${path} in ${relative(root, importer)}`);
      return { external: true };
    };
    await build({
      entryPoints: [join(folder, entry.default)],
      bundle: true,
      format: 'esm',
      platform: 'browser',
      write: false,
      logLevel: 'silent',
      plugins: [
        { name: 'node', setup: (hooks) => hooks.onResolve({ filter: /^[^.]/ }, onResolve) },
      ],
    }).catch((error) => faults.push(`${manifest.name} does not bundle: ${error.message}`));
  }
  return faults;
}

const packages = listPackages(root);
const faults = [];
for (const found of packages)
  faults.push(
    ...findUpwardImports(found),
    ...findImportCircles(found),
    ...(await findNodeImports(found)),
  );
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exit(1);
console.log(`The layers hold in ${packages.length} packages.`);
