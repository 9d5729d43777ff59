import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Comparison, Probe, Sample } from './comparison.js';
import type { Workloads } from './workloads/index.js';

function beside(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

export const NUMPY_SCRIPT = beside('../baseline.py');

/** Runs Node to its end, and gives the CPU time of all its threads, start-up included. */
export function runNode(args: readonly string[]): Sample & { stdout: string } {
  const run = spawnSync(process.execPath, ['--require', beside('report-usage.cjs'), ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (run.status !== 0) {
    const cause = /^.*error.*$/im.exec(run.stderr)?.[0] ?? `exit code ${run.status}`;
    throw new Error(`${cause}\nin node ${args.join(' ')}\n${run.stderr}`);
  }
  const usage: NodeJS.ResourceUsage = JSON.parse(run.output[3] ?? '');
  const seconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { seconds, peakMiB: usage.maxRSS / 1024, stdout: run.stdout };
}

/** A workload in a process of its own, so that it has its own compiled code and peak memory. */
export function workload<Name extends keyof Workloads>(
  name: Name,
  ...args: Parameters<Workloads[Name]>
): Probe {
  return (build) => {
    const { stdout, peakMiB } = runNode([build.workloads, name, JSON.stringify(args)]);
    return { ...JSON.parse(stdout), peakMiB };
  };
}

function output(command: string, args: readonly (string | number)[]): string {
  const run = spawnSync(command, args.map(String), { encoding: 'utf8' });
  if (run.status !== 0) throw new Error(`${command} failed: ${run.error?.message ?? run.stderr}`);
  return run.stdout;
}

/** Builds the FFTW loop in `folder`, and gives a maker of baselines in seconds a point. */
export function fftwBaseline(folder: string): (size: number) => Comparison['baseline'] {
  const program = join(folder, 'fftw');
  const built =
    spawnSync('cc', ['-O2', beside('../fftw.c'), '-lfftw3f', '-o', program]).status === 0;
  if (!built) return () => ({ missing: 'it needs cc and libfftw3-dev' });
  return (size) => () => ({ seconds: Number(output(program, [size])) });
}

/** A maker of NumPy baselines in seconds a frame, from the arguments of baseline.py. */
export function numpyBaseline(
  python: string,
  script: string,
): (...args: number[]) => Comparison['baseline'] {
  if (!existsSync(script)) return () => ({ missing: `there is no file ${script}` });
  if (spawnSync(python, ['-c', 'import numpy']).status !== 0) {
    return () => ({ missing: `${python} cannot import NumPy; see --python` });
  }
  return (...args) =>
    () => {
      const { framesPerCpuSecond, ser } = JSON.parse(output(python, [script, ...args]));
      return { seconds: 1 / framesPerCpuSecond, evidence: `SER ${ser.toExponential(1)}` };
    };
}
