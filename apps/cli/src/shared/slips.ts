import type { CommandUnknownOpts } from '@commander-js/extra-typings';
import { findSlip } from '@selora/commands';
import { printNote } from './terminal.js';

/** Warns of flags whose values are taken literally, though something else was probably meant. */
export function warnOfSlips(command: CommandUnknownOpts): void {
  const warnings: string[] = [];
  for (const option of command.options) {
    command.on(`option:${option.name()}`, (text?: string) => {
      const warning = findSlip(option.name(), text ?? '', command.name());
      if (warning) warnings.push(warning);
    });
  }
  command.hook('preAction', () => warnings.splice(0).forEach(printNote));
}
