import { createRequire } from 'node:module';
import { Command, CommanderError, type CommandUnknownOpts } from '@commander-js/extra-typings';
import { channelCommand } from './channel/command.js';
import { compareCommand } from './compare/command.js';
import { decodeCommand } from './decode/command.js';
import { detectCommand } from './detect/command.js';
import { encodeCommand } from './encode/command.js';
import { labCommand } from './lab/command.js';
import { mergeCommand } from './merge/command.js';
import { planCommand } from './plan/command.js';
import { plotCommand } from './plot/command.js';
import { reproduceCommand } from './reproduce/command.js';
import { mendDashes } from './shared/arguments.js';
import { EXIT_BAD_INPUT, reportError } from './shared/exit.js';
import { warnOfSlips } from './shared/slips.js';
import { simulateCommand } from './simulate/command.js';

/**
 * A command's folder has its flags and help in command.ts, and its work in run.ts. The work is
 * imported when it is needed, so that `selora --help` loads no more than the reader of flags.
 */
const COMMANDS: CommandUnknownOpts[] = [
  simulateCommand.action(async (path, flags) =>
    (await import('./simulate/run.js')).runSimulate(path, flags),
  ),
  mergeCommand.action(async (paths, flags) =>
    (await import('./merge/run.js')).runMerge(paths, flags),
  ),
  plotCommand.action(async (paths, flags) => (await import('./plot/run.js')).runPlot(paths, flags)),
  compareCommand.action(async (flags) => (await import('./compare/run.js')).runCompare(flags)),
  reproduceCommand.action(async (flags) =>
    (await import('./reproduce/run.js')).runReproduce(flags),
  ),
  planCommand.action(async (flags) => (await import('./plan/run.js')).runPlan(flags)),
  encodeCommand.action(async (flags) => (await import('./encode/run.js')).runEncode(flags)),
  channelCommand.action(async (path, flags) =>
    (await import('./channel/run.js')).runChannel(path, flags),
  ),
  decodeCommand.action(async (path, flags) =>
    (await import('./decode/run.js')).runDecode(path, flags),
  ),
  detectCommand.action(async (path, flags) =>
    (await import('./detect/run.js')).runDetect(path, flags),
  ),
  labCommand.action(async (flags) => (await import('./lab/run.js')).runLab(flags)),
];

function createProgram(): Command {
  const manifest = createRequire(import.meta.url)('../package.json') as { version: string };
  const program = new Command('selora')
    .description('A modem and link simulator for SE-LoRa and standard LoRa.')
    .version(manifest.version)
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .addHelpText('after', '\nRun `selora COMMAND --help` for its flags and an example.');
  for (const command of COMMANDS) {
    program.addCommand(command.copyInheritedSettings(program));
    warnOfSlips(command);
  }
  return program;
}

const program = createProgram();

/** Runs the command that the arguments name. A failure is printed, and sets the exit code. */
export async function runProgram(args: string[]): Promise<void> {
  try {
    await program.parseAsync(mendDashes(args, COMMANDS), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) reportError(error);
    else if (error.code === 'commander.help' && error.exitCode !== 0)
      process.exitCode = EXIT_BAD_INPUT;
    else if (error.exitCode !== 0) reportError(error.message.replace(/^error: /, ''));
  }
}
