/**
 * Computes a value per node of an exported diagram, from the terminals up, and returns the root's.
 * Values are dropped after their last use: on a deep diagram, all the bigint counts would not fit.
 */
export function fold<T>(
  data: Int32Array,
  terminals: readonly [T, T],
  join: (variable: number, low: T, high: T) => T,
): T {
  const size = (data.length - 1) / 3 + 2;
  const lastUse = new Int32Array(size);
  for (let node = 2, at = 0; node < size; node++, at += 3)
    lastUse[data[at + 1]] = lastUse[data[at + 2]] = node;
  const values = [...terminals];
  for (let node = 2, at = 0; node < size; node++, at += 3) {
    const low = data[at + 1];
    const high = data[at + 2];
    values.push(join(data[at], values[low], values[high]));
    if (lastUse[low] === node) values[low] = terminals[0];
    if (lastUse[high] === node) values[high] = terminals[0];
  }
  return values[data[data.length - 1]];
}

export function ascending(variables: Iterable<number>): Int32Array {
  return Int32Array.from(new Set(variables)).sort();
}
