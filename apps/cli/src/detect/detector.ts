import {
  type Burst,
  createDetector,
  DETECTOR_NAMES,
  type Detector,
  defaultDetectorName,
  requireFeasible,
  type SoftDecisions,
  type SoftDetector,
} from '@selora/detect';
import { type OverlapGrid, requireSymbols } from '@selora/dsp';
import { findName, unknownName } from '@selora/dsp/spelling';
import type { DetectFlags } from './command.js';

/** What is printed for a burst. */
export interface Decisions {
  readonly symbols: number[];
  readonly alternatives?: SoftDecisions['alternatives'];
}

export interface ChosenDetector {
  readonly name: string;
  decide(burst: Burst): Decisions;
}

async function findDetector(grid: OverlapGrid, flags: DetectFlags): Promise<[string, Detector]> {
  const { plugin, soft, effort } = flags;
  // The simulator is loaded only for a plugin.
  const plugins = plugin ? await (await import('@selora/sim/node')).loadPlugins(plugin) : {};
  const own = Object.keys(plugins.detectors ?? {});
  const clash = DETECTOR_NAMES.find((name) => own.includes(name));
  if (clash) throw new RangeError(`${clash} is a built-in detector: rename yours`);
  if (plugin && flags.detector === undefined && own.length !== 1) {
    throw new RangeError(`${plugin} has ${own.length} detectors: choose one with --detector`);
  }
  const names = [...DETECTOR_NAMES, ...own];
  const typed = flags.detector ?? own[0] ?? (soft ? 'search' : defaultDetectorName(grid));
  const name = findName(typed, names);
  if (name === undefined) throw unknownName('detector', typed, names);
  const builtIn = DETECTOR_NAMES.find((each) => each === name);
  if (builtIn !== undefined) {
    requireFeasible(builtIn, grid, flags.symbols);
    return [name, createDetector(builtIn, grid, { effort })];
  }
  const factory = plugins.detectors?.[name];
  const detector = typeof factory === 'function' ? factory(grid) : undefined;
  if (typeof detector?.detect === 'function') return [name, detector];
  throw new RangeError(`the detector ${name} must be a function of the grid that gives { detect }`);
}

/** The detector that the flags name, built in or a plugin's, with its answers checked. */
export async function chooseDetector(
  grid: OverlapGrid,
  flags: DetectFlags,
): Promise<ChosenDetector> {
  const [name, detector] = await findDetector(grid, flags);
  if (flags.soft && !('detectSoft' in detector)) {
    throw new RangeError(`${name} has no soft output: use search, or a plugin with detectSoft`);
  }
  const check = (symbols: ArrayLike<number>): number[] => {
    requireSymbols(`the answer of the detector ${name}`, symbols, grid.chips);
    if (symbols.length === flags.symbols) return Array.from(symbols);
    throw new RangeError(
      `the detector ${name} must return ${flags.symbols} symbols, got ${symbols.length}`,
    );
  };
  const decide = (burst: Burst): Decisions => {
    if (!flags.soft) return { symbols: check(detector.detect(burst)) };
    const soft = (detector as SoftDetector).detectSoft(burst);
    return { symbols: check(soft?.symbols), alternatives: soft.alternatives };
  };
  return { name, decide };
}
