import type { CommandUnknownOpts } from '@commander-js/extra-typings';

/**
 * The arguments with the hyphens of their flags put back, where a word processor or a web page
 * has made a dash of them. A flag's value is left as it is.
 */
export function mendDashes(args: string[], commands: readonly CommandUnknownOpts[]): string[] {
  const options = commands.find((command) => command.name() === args[0])?.options ?? [];
  let isValue = false;
  let isPastFlags = false;
  return args.map((arg) => {
    isPastFlags ||= arg === '--' && !isValue;
    if (isValue || isPastFlags) {
      isValue = false;
      return arg;
    }
    const [, typed = '', value = ''] = /^([\p{Pd}\u2212][^=]+)(=.*)?$/su.exec(arg) ?? [];
    const plain = typed.replace(/[\p{Pd}\u2212]/gu, '-');
    // One dash often stands for two hyphens.
    const spellings = typed.startsWith('-') ? [plain] : [plain, `-${plain}`];
    for (const flag of spellings) {
      const option = options.find(({ long, short }) => flag === long || flag === short);
      if (option === undefined) continue;
      isValue = option.required && value === '';
      return flag + value;
    }
    return arg;
  });
}
