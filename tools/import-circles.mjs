/**
 * Circles of imports: one for each import that closes one, so none only if there is none.
 * @param {Map<string, string[]>} imports What each file imports.
 * @returns {string[][]} Each starts and ends with the same file.
 */
export function findCircles(imports) {
  /** @type {string[][]} */
  const circles = [];
  const done = new Set();

  /** @param {string[]} path */
  function follow(...path) {
    const file = path[path.length - 1];
    if (done.has(file)) return;
    for (const next of new Set(imports.get(file))) {
      if (path.includes(next)) circles.push([...path.slice(path.indexOf(next)), next]);
      else follow(...path, next);
    }
    done.add(file);
  }

  for (const file of imports.keys()) follow(file);
  return circles;
}
