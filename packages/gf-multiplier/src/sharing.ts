// Shares sums between the outputs of the Q-network, most frequent pair first (Paar's heuristic).
import type { MultiplierBudgets } from "./budgets.js";

/** Terms are numbered: first the high coefficients e, then the shared sums in order. */
export interface Reduction {
  /** The two terms of each shared sum. */
  readonly sums: readonly (readonly [number, number])[];
  /** Per output, the terms that it adds to its d. No e reaches an output twice. */
  readonly rows: readonly (readonly number[])[];
}

const KEY_BASE = 2 ** 15;

/** With `labels`, one per e, only terms of different labels are added. */
export function shareSums(
  given: Reduction["rows"],
  eCount: number,
  budgets: MultiplierBudgets,
  labels?: readonly number[],
): Reduction {
  const rows = given.map((row) => [...row]);
  const sums: [number, number][] = [];
  const pairCount = rows.reduce((count, { length }) => count + (length * (length - 1)) / 2, 0);
  if (pairCount > budgets.mostPairs) return { sums, rows };

  const level = new Array<number>(eCount).fill(0);
  const label = labels && [...labels];
  const mayAdd = (a: number, b: number): boolean =>
    Math.max(level[a], level[b]) < budgets.sharedLevels && (!label || label[a] !== label[b]);
  for (;;) {
    const pairs = rowsByPair(rows, mayAdd);
    let most = 0;
    for (const users of pairs.values()) most = Math.max(most, users.length);
    if (most < 2) return { sums, rows };
    for (const [key, users] of pairs) {
      const [a, b] = [Math.floor(key / KEY_BASE), key % KEY_BASE];
      if (users.length < most || !users.every((row) => row.includes(a) && row.includes(b))) continue;
      for (const row of users) {
        row.splice(row.indexOf(a), 1);
        row.splice(row.indexOf(b), 1);
        row.push(level.length);
      }
      sums.push([a, b]);
      level.push(Math.max(level[a], level[b]) + 1);
      label?.push(label[a] ^ label[b]);
    }
  }
}

/** Rows stay in ascending order, so a pair has one key. */
function rowsByPair(rows: number[][], mayAdd: (a: number, b: number) => boolean): Map<number, number[][]> {
  const pairs = new Map<number, number[][]>();
  for (const row of rows) {
    for (let first = 0; first < row.length; first++) {
      for (let second = first + 1; second < row.length; second++) {
        if (!mayAdd(row[first], row[second])) continue;
        const key = row[first] * KEY_BASE + row[second];
        const users = pairs.get(key);
        if (users) users.push(row);
        else pairs.set(key, [row]);
      }
    }
  }
  return pairs;
}
