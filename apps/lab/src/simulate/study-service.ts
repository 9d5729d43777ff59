// On a worker: reads a study's settings and files, and lays out its results. It runs no frames.
import {
  ALL_SCENARIO_FLAGS,
  causeOf,
  flagWords,
  listSlipsIn,
  naming,
  readFlags,
  shellLine,
  type TypedFlags,
} from '@selora/commands';
import { type Folder, parseJson, tooLarge, withOwnTaps } from '@selora/commands/files';
import {
  adviseEstimator,
  findMixture,
  formatResult,
  isResult,
  MAX_RESULT_MB,
  MAX_SCENARIO_MB,
  pointTable,
  scenarioAsFlags,
  type Table,
  targetTable,
} from '@selora/commands/simulate';
import { resultFigure } from '@selora/figures';
import type { CurvesFigure } from '@selora/plot';
import {
  parseResult,
  parseScenario,
  resultToCsv,
  type Scenario,
  type SimulationResult,
  simulate,
} from '@selora/sim';
import { OWN_FLAGS, RESULT_NAME, SCENARIO_NAME } from './settings.js';

/** A study that can run. */
export interface Plan {
  readonly scenario: Scenario;
  readonly threads?: number;
  readonly notes: readonly string[];
  readonly command: string;
  /** Whether the command names a scenario file, for what flags cannot safely say. */
  readonly needsFile: boolean;
  /** How the study stands to the result at hand, if there is one. */
  readonly resumption?: Resumption;
}

interface Resumption {
  /** Whether the result is of this very study. */
  readonly isSame: boolean;
  /** What going on would run: the study, and whatever else the result has. */
  readonly settings?: TypedFlags;
  /** Or why it cannot be gone on from. */
  readonly obstacle?: string;
}

export interface TextTable {
  readonly lines: readonly string[];
  readonly columns: readonly { readonly heading: string; readonly left?: boolean }[];
  readonly rows: readonly (readonly string[])[];
}

export interface Presentation {
  readonly figure?: CurvesFigure;
  readonly points: TextTable;
  readonly targets?: TextTable;
  readonly notes: readonly string[];
  readonly isComplete: boolean;
  readonly frames: number;
  readonly resumeCommand: string;
}

function folderOf(files: ReadonlyMap<string, Uint8Array>): Folder {
  // A browser gives a file's name without its folder.
  const find = (path: string): Uint8Array | undefined =>
    files.get(path.split(/[/\\]/).at(-1) ?? '');
  return {
    has: (path) => find(path) !== undefined,
    read(path, maxMb) {
      const bytes = find(path);
      if (bytes === undefined)
        throw new RangeError('no such file: load it together with a scenario that names it');
      if (bytes.length > maxMb * 1e6) throw tooLarge(maxMb);
      return bytes;
    },
  };
}

/** Refuses what a run would refuse before its first frame. */
async function rehearse(scenario: Scenario, resume?: SimulationResult): Promise<SimulationResult> {
  return simulate(scenario, { resume, shard: resume?.shard, signal: AbortSignal.abort() });
}

/** Throws the command line's error for settings that cannot run. */
export async function plan(typed: TypedFlags, resultText?: string): Promise<Plan> {
  const notes: string[] = [];
  const {
    threads,
    y: _,
    file,
    ...flags
  } = readFlags(typed, [...ALL_SCENARIO_FLAGS, ...OWN_FLAGS], (note) => notes.push(note));
  const base =
    file === undefined
      ? {}
      : naming('file', () => parseJson(new TextEncoder().encode(file as string)));
  const scenario = parseScenario(base, withOwnTaps(flags, folderOf(new Map())));
  await rehearse(scenario);

  const flagged = scenarioAsFlags(scenario);
  const line = flagged.file
    ? undefined
    : shellLine(['selora', 'simulate', ...flagWords(flagged.typed)]);
  const command = `${line ?? `selora simulate ${SCENARIO_NAME}`} -o ${RESULT_NAME}`;
  const resumption =
    resultText === undefined ? undefined : await planResumption(scenario, resultText);
  return {
    scenario,
    threads: threads as number | undefined,
    notes,
    command,
    needsFile: !line,
    resumption,
  };
}

async function planResumption(scenario: Scenario, resultText: string): Promise<Resumption> {
  try {
    const saved = parseResult(JSON.parse(resultText));
    const grown = await rehearse(scenario, saved);
    const [asked, stored] = [scenario, saved.scenario].map((each) =>
      JSON.stringify(settingsOf(each)),
    );
    return { isSame: asked === stored, settings: settingsOf(grown.scenario) };
  } catch (error) {
    return { isSame: false, obstacle: causeOf(error) };
  }
}

/** A scenario or a result, with any files of taps that it names, as settings. */
export async function load(
  files: File[],
): Promise<{ typed: TypedFlags; resultText?: string; notes: string[] }> {
  const contents = new Map<string, Uint8Array>();
  for (const file of files) {
    // One byte more than any file may have is enough to refuse it.
    contents.set(
      file.name,
      new Uint8Array(await file.slice(0, MAX_RESULT_MB * 1e6 + 1).arrayBuffer()),
    );
  }
  const folder = folderOf(contents);
  const candidates = files.length === 1 ? files : files.filter(({ name }) => /\.json$/i.test(name));
  if (candidates.length !== 1)
    throw new RangeError('give one scenario or result, with any files of taps that it names');
  const [{ name }] = candidates;
  return naming(name, () => {
    const json = parseJson(folder.read(name, MAX_RESULT_MB));
    const result = isResult(json) ? parseResult(json) : undefined;
    if (result)
      return { typed: settingsOf(result.scenario), resultText: formatResult(result), notes: [] };
    folder.read(name, MAX_SCENARIO_MB);
    const scenario = parseScenario(withOwnTaps(json, folder));
    return { typed: settingsOf(scenario), notes: listSlipsIn(name, json as object) };
  });
}

function settingsOf(scenario: Scenario): TypedFlags {
  const { typed, file } = scenarioAsFlags(scenario);
  // The SF is always named, since with no setting at all the view would show its first preset.
  return { sf: scenario.sf.join(), ...typed, ...(file && { file: JSON.stringify(file) }) };
}

function asText<Row>({ lines, columns, rows }: Table<Row>): TextTable {
  return {
    lines,
    columns: columns.map(({ heading, left }) => ({ heading, left })),
    rows: rows.map((row) => columns.map(({ cell }) => String(cell(row)))),
  };
}

export function present(resultText: string, y?: string): Presentation {
  const result: SimulationResult = JSON.parse(resultText);
  const { points, shard, complete } = result;
  const notes = [findMixture(result), adviseEstimator(result)].filter((note) => note !== undefined);
  const sources = [{ name: RESULT_NAME, result }];
  const targets = targetTable(result);
  return {
    figure:
      points.length > 0
        ? resultFigure(sources, { y, notify: (note) => notes.push(note) })
        : undefined,
    points: asText(pointTable(result)),
    targets: targets && asText(targets),
    notes,
    isComplete: complete,
    frames: points.reduce((sum, point) => sum + point.frames, 0),
    resumeCommand: `selora simulate -o ${RESULT_NAME} --resume${shard ? ` --shard ${shard.index}/${shard.count}` : ''}`,
  };
}

export function toCsv(resultText: string): string {
  return resultToCsv(JSON.parse(resultText));
}
