import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A built copy of Selora whose speed can be measured. */
export interface Build {
  readonly name: string;
  /** The command line's entry. */
  readonly cli: string;
  /** The entry of this benchmark's workloads, at a place where they import that copy's packages. */
  readonly workloads: string;
}

const ROOT = fileURLToPath(new URL('../../../', import.meta.url));
const CLI = 'apps/cli/dist/main.js';
const WORKLOADS = 'apps/bench/dist/workloads';

export const THIS_BUILD: Build = {
  name: 'this build',
  cli: join(ROOT, CLI),
  workloads: join(ROOT, WORKLOADS, 'run.js'),
};

function run(cwd: string, command: string, ...args: string[]): string {
  const { status, error, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  if (status === 0) return stdout.trim();
  throw new Error(`${command} ${args.join(' ')} failed: ${error?.message ?? stdout + stderr}`);
}

function commitOf(revision: string): string {
  try {
    const name = `${revision}^{commit}`;
    return run(ROOT, 'git', 'rev-parse', '--verify', '--short', '--end-of-options', name);
  } catch (cause) {
    throw new RangeError(`this repository has no commit ${JSON.stringify(revision)}`, { cause });
  }
}

function install(commit: string, folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  run(ROOT, 'git', 'archive', '--output', join(folder, 'source.tar'), commit);
  run(folder, 'tar', '-xf', 'source.tar');
  // turbo tells a changed file by asking git, which must not find the repository around this one.
  run(folder, 'git', 'init', '--quiet');
  const { packageManager } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  run(folder, 'npx', '-y', packageManager, 'install', '--frozen-lockfile');
  run(folder, 'npx', '-y', packageManager, 'run', 'build');
}

/** Builds a commit of this repository, or finds it built by an earlier run, in `.bench/`. */
export function earlierBuild(revision: string, onBuild: (commit: string) => void): Build {
  const commit = commitOf(revision);
  const folder = join(ROOT, '.bench', commit);
  const finished = join(folder, '.built');
  if (!existsSync(finished)) {
    onBuild(commit);
    install(commit, folder);
    writeFileSync(finished, '');
  }
  const workloads = join(folder, 'apps/bench/later-workloads');
  cpSync(join(ROOT, WORKLOADS), workloads, { recursive: true });
  return { name: commit, cli: join(folder, CLI), workloads: join(workloads, 'run.js') };
}
