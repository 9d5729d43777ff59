#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { addChannelCommand } from './commands/channel.js';
import { addDecodeCommand } from './commands/decode.js';
import { addDetectCommand } from './commands/detect.js';
import { addEncodeCommand } from './commands/encode.js';
import { addMergeCommand } from './commands/merge.js';
import { addPlanCommand } from './commands/plan.js';
import { addPlotCommand } from './commands/plot.js';
import { addReproduceCommand } from './commands/reproduce.js';
import { addSimulateCommand } from './commands/simulate.js';
import { EXIT_BAD_INPUT, exitOnClosedPipe, reportError } from './shared/exit.js';

/**
 * Each adds one command. These files hold flags and help only, and import their work from run/
 * when it is needed, so that `selora --help` loads no package.
 */
const COMMANDS: ((program: Command) => void)[] = [
  addSimulateCommand,
  addDetectCommand,
  addEncodeCommand,
  addChannelCommand,
  addDecodeCommand,
  addMergeCommand,
  addPlanCommand,
  addPlotCommand,
  addReproduceCommand,
];

function createProgram(): Command {
  const manifest = createRequire(import.meta.url)('../package.json') as { version: string };
  const program = new Command('selora')
    .description('A modem and link simulator for SE-LoRa and standard LoRa.')
    .version(manifest.version)
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .addHelpText('after', '\nRun `selora COMMAND --help` for its flags and an example.');
  for (const addCommand of COMMANDS) addCommand(program);
  return program;
}

exitOnClosedPipe();
try {
  await createProgram().parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) reportError(error);
  else if (error.code === 'commander.help' && error.exitCode !== 0)
    process.exitCode = EXIT_BAD_INPUT;
  else if (error.exitCode !== 0) reportError(error.message.replace(/^error: /, ''));
}
