import { type CommandUnknownOpts, InvalidArgumentError } from '@commander-js/extra-typings';
import { SCENARIO_FLAG_GROUPS } from '@selora/commands';

function collectParameter(text: string, earlier: object = {}): object {
  const [, name, values] = /^\s*(\w+)\s*=(.+)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Expected NAME=LIST, such as depth=1,2.');
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is given twice.`);
  return { ...earlier, [name]: values };
}

/** These flags are keys of the scenario, which checks them. So they add nothing to the flags' type. */
export function withScenarioFlags<Command extends CommandUnknownOpts>(command: Command): Command {
  for (const group of Object.values(SCENARIO_FLAG_GROUPS)) {
    command.optionsGroup(`${group.title}:`);
    for (const [usage, help, parse = String] of group.flags) command.option(usage, help, parse);
    if (group !== SCENARIO_FLAG_GROUPS.stages) continue;
    command.option(
      '--param <name=list>',
      "a parameter of a plugin's channel; may be repeated",
      collectParameter,
    );
  }
  return command;
}
