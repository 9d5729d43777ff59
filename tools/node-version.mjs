// On a Node that is too old, the compiler and the test runner fail with errors that do not say so.
import { ROOT, readManifest } from './workspace.mjs';

/**
 * Whether a version is in a range such as `^20.19.0 || >=22.12.0`. No library reads the range,
 * because this runs before any is installed.
 * @param {string} version
 * @param {string} range
 */
export function isInRange(version, range) {
  const [major, minor] = version.split('.').map(Number);
  return [...range.matchAll(/(\^|>=)(\d+)\.(\d+)/g)].some(([, sign, first, second]) =>
    major === Number(first) ? minor >= Number(second) : sign === '>=' && major > Number(first),
  );
}

/** Ends the process with one line, unless this Node can build the workspace. */
export function requireNode() {
  const range = readManifest(ROOT).engines.node;
  if (isInRange(process.versions.node, range)) return;
  console.error(`Building Selora needs Node ${range}, and this is Node ${process.versions.node}.`);
  process.exit(2);
}
