import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import type { Scenario, SimulationResult } from '@selora/sim';
import { keepEarlier, writeFileAtomically } from '../../shared/atomic-file.js';
import { printNote } from '../../shared/terminal.js';
import { readResultFile, readScenarioFile, writeJsonFile } from '../../study/files.js';
import type { JobName } from './commands.js';

const DEFAULT_SHARDS = 8;
const SHARD_FILE = /^shard-\d+-of-(\d+)\.(json|log)$/;

/** One word of a POSIX shell, whatever the text holds. */
function quoteForShell(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** The folder beside the result that holds a Slurm run: its scenario, script, shards and logs. */
export class ShardFolder {
  readonly path: string;
  readonly scriptPath: string;
  readonly #output: string;
  readonly #scenarioPath: string;
  readonly #jobPath: string;
  readonly #askedCount: number | undefined;
  #count: number;

  constructor(output: string, count: number | undefined) {
    this.#output = output;
    this.path = resolve(`${output}.shards`);
    this.scriptPath = join(this.path, 'task.sh');
    this.#scenarioPath = join(this.path, 'scenario.json');
    this.#jobPath = join(this.path, 'job');
    this.#askedCount = count;
    this.#count = count ?? this.#savedCount() ?? DEFAULT_SHARDS;
  }

  /** The numbers of the shards, from 1. */
  get indices(): number[] {
    return Array.from({ length: this.#count }, (_, i) => i + 1);
  }

  /** The job that was submitted last, unless the run has finished since. */
  get job(): JobName | undefined {
    return existsSync(this.#jobPath) ? readFileSync(this.#jobPath, 'utf8').trim() : undefined;
  }

  set job(job: JobName | undefined) {
    if (job === undefined) rmSync(this.#jobPath, { force: true });
    else writeFileAtomically(this.#jobPath, `${job}\n`);
  }

  fileOf(index: number, extension: 'json' | 'log'): string {
    return join(this.path, `shard-${index}-of-${this.#count}.${extension}`);
  }

  readScenario(): Scenario | undefined {
    return existsSync(this.#scenarioPath) ? readScenarioFile(this.#scenarioPath) : undefined;
  }

  readShard(index: number): SimulationResult | undefined {
    const path = this.fileOf(index, 'json');
    return existsSync(path) ? readResultFile(path) : undefined;
  }

  /** When a task of this shard last wrote its log, which it does as it starts; 0 for never. */
  loggedAtMs(index: number): number {
    return statSync(this.fileOf(index, 'log'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  }

  /** Lists the folder, which has a network disk look again for files that it had not found. */
  refresh(): void {
    this.#listShardFiles();
  }

  requireSavedCount(): void {
    const saved = this.#savedCount() ?? this.#count;
    if (saved !== this.#count) {
      throw new RangeError(`cannot resume: ${this.path} holds ${saved} shards, not ${this.#count}`);
    }
  }

  /** Makes room for a new run. An earlier one's result and shards are kept, and can be resumed. */
  clear(): void {
    if (this.#listShardFiles().some((name) => name.endsWith('.json'))) {
      const stem = `${keepEarlier(this.#output) ?? `${this.#output}.bak`}.shards`;
      let kept = stem;
      for (let count = 2; existsSync(kept); count++) kept = `${stem}${count}`;
      renameSync(this.path, kept);
      printNote(`the earlier shards are kept in ${kept}`);
    }
    for (const name of this.#listShardFiles()) rmSync(join(this.path, name));
    this.#count = this.#askedCount ?? DEFAULT_SHARDS;
  }

  /** Writes the scenario, and the script with which each task runs or resumes its shard. */
  prepare(scenario: Scenario, plugin: string | undefined): void {
    mkdirSync(this.path, { recursive: true });
    writeJsonFile(this.#scenarioPath, { formatVersion: 1, ...scenario });
    const words = [process.execPath, realpathSync(process.argv[1]), 'simulate', this.#scenarioPath];
    if (plugin !== undefined) words.push('--plugin', resolve(plugin));
    const stem = `${quoteForShell(this.path)}"/shard-$SLURM_ARRAY_TASK_ID-of-${this.#count}"`;
    const lines = [
      '#!/bin/sh',
      `exec ${words.map(quoteForShell).join(' ')} \\`,
      `  --shard "$SLURM_ARRAY_TASK_ID/${this.#count}" --threads "\${SLURM_CPUS_PER_TASK:-1}" \\`,
      `  --resume -o ${stem}.json >/dev/null 2>${stem}.log`,
    ];
    writeFileAtomically(this.scriptPath, `${lines.join('\n')}\n`);
  }

  #listShardFiles(): string[] {
    return existsSync(this.path) ? readdirSync(this.path).filter((n) => SHARD_FILE.test(n)) : [];
  }

  #savedCount(): number | undefined {
    const [name] = this.#listShardFiles();
    return name === undefined ? undefined : Number(SHARD_FILE.exec(name)?.[1]);
  }
}
