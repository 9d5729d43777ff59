// biome-ignore-all lint/suspicious/noUndeclaredEnvVars: turbo does not run this file
// The root package's `prepare` script, which npm runs to install Selora from a git URL or to pack
// it. It builds the workspace and gathers the command, with all it depends on, in bundle/.
// The packages are copied whole, so that workers, fonts and licences stay where they belong.
import { execSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { requireNode } from './node-version.mjs';
import { ROOT, readManifest } from './workspace.mjs';

requireNode();

// pnpm runs this after every install in a checkout, the one below included.
const isPnpm = /pnpm[^\\/]*$/.test(process.env.npm_execpath ?? '');
if (isPnpm || process.env.SELORA_PREPARING) process.exit(0);

// CI lets pnpm replace the node_modules that npm made without asking.
/** @type {NodeJS.ProcessEnv} */
const env = { ...process.env, SELORA_PREPARING: '1', CI: 'true' };
// The settings of the outer `npm install -g --omit=dev` are not meant for the build.
for (const name of Object.keys(env)) {
  if (/^npm_config_(global|prefix|location|omit|production|dry_run)$/i.test(name)) delete env[name];
}

/** @param {string} args */
function pnpm(args) {
  // The output goes to standard error, as `npm pack` prints the tarball's name on the other.
  /** @type {import('node:child_process').ExecSyncOptions} */
  const options = { cwd: ROOT, env, stdio: ['ignore', 2, 2] };
  execSync(`npx -y ${readManifest(ROOT).packageManager} ${args}`, options);
}

const bundle = join(ROOT, 'bundle');
const deployed = join(bundle, 'deployed');
rmSync(bundle, { recursive: true, force: true });
pnpm('install --frozen-lockfile --prod=false');
pnpm('build');
const flat = '--config.inject-workspace-packages=true --config.node-linker=hoisted';
pnpm(`--filter @selora/cli deploy --prod ${flat} bundle/deployed`);

// pnpm makes hard links, on which npm's packing hangs, and hidden files that name this machine.
/** @param {string} path */
const filter = (path) => !basename(path).startsWith('.');
for (const name of ['dist', 'node_modules']) {
  cpSync(join(deployed, name), join(bundle, name), { recursive: true, filter });
}
rmSync(deployed, { recursive: true });
const { name, version, type } = readManifest(join(ROOT, 'apps/cli'));
writeFileSync(join(bundle, 'package.json'), JSON.stringify({ name, version, type }));
