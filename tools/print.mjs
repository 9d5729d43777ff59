// How the checks and the measurements print.

/**
 * Prints a check's outcome, with each fault under it. One that does not hold fails the process.
 * @param {boolean} holds
 * @param {string} claim
 * @param {string[]} [faults]
 */
export function printCheck(holds, claim, faults = []) {
  console.log(`${holds ? 'ok  ' : 'FAIL'} ${claim}`);
  for (const fault of faults) console.log(`     ${fault}`);
  if (!holds) process.exitCode = 1;
}

/**
 * Prints a row of a Markdown table.
 * @param {(string | number)[]} cells
 */
export function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}
