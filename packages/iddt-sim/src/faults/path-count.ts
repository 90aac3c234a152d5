import type { Logic } from "@atspeed/circuit";
import { yieldToHost } from "@atspeed/tasks";
import { launchAt, type Subgraphs } from "./path-pins.js";

/** Per net, the paths that end there stand for this many faults each. */
export type Weights = Int32Array;

export interface PathCount {
  /** Per net, the paths to it that some pair detects. A lower bound unless `exact`. */
  readonly detected: bigint[];
  /** Per pair, the faults credited to it. Each detected fault is credited to one pair that detects it. */
  readonly credit: bigint[];
  readonly exact: boolean;
}

/** The paths to one net that are detected by just these pairs, which are in ascending order. */
interface PathClass {
  readonly pairs: readonly number[];
  paths: bigint;
  /** The next class with the same hash. */
  readonly next?: PathClass;
}

/** What a class costs beside its list of pairs, in list entries. */
const CLASS_OVERHEAD = 20;
const CLASSES_WHEN_FULL = 128;
const WORK_BETWEEN_YIELDS = 2 ** 20;

/**
 * Counts the union of the pairs' subgraphs in one sweep. Paths to a net that the same pairs detect have the same
 * future, so they travel as one class. Once the classes outgrow `budget`, each net keeps its largest ones, and the
 * paths of the others follow a single one of their pairs. That can lose paths, and never invents one.
 */
export async function countDetectedPaths(
  circuit: Logic,
  subgraphs: readonly Subgraphs[],
  weights: Weights,
  budget: number,
): Promise<PathCount> {
  const { netCount, sourceCount, fanin, faninStart, fanoutStart } = circuit;
  const everyPair = Array.from({ length: 32 * subgraphs.length }, (_, pair) => pair);
  const credit = everyPair.map(() => 0n);
  const detected = new Array<bigint>(netCount).fill(0n);
  const classesOf = new Array<readonly PathClass[]>(netCount).fill([]);
  const readersLeft = Int32Array.from(
    { length: netCount },
    (_, net) => fanoutStart[net + 1] - fanoutStart[net],
  );
  const column = new Int32Array(subgraphs.length);
  let promise: Float64Array | undefined;
  let [held, work, exact] = [0, 0, true];

  for (let net = 0; net < netCount; net++) {
    let table = new ClassTable();
    const extend = (word: number, classes: readonly Pick<PathClass, "pairs" | "paths">[]): void => {
      if (classes.length > 0) subgraphs.forEach((words, at) => (column[at] = words[word]));
      for (const { pairs, paths } of classes) table.add(surviving(pairs, column), paths);
    };
    if (net < sourceCount) {
      for (const rising of [false, true])
        extend(launchAt(circuit, net, rising), [{ pairs: everyPair, paths: 1n }]);
    }
    for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++) {
      extend(pin, classesOf[fanin[pin]]);
      if (--readersLeft[fanin[pin]] > 0) continue;
      held -= costOf(classesOf[fanin[pin]]);
      classesOf[fanin[pin]] = [];
    }
    for (const { paths } of table.classes) detected[net] += paths;
    if (weights[net] > 0) {
      for (const { pairs, paths } of table.classes) credit[pairs[0]] += paths * BigInt(weights[net]);
    }
    if (readersLeft[net] === 0) continue;

    if (!promise && held + costOf(table.classes) > budget)
      promise = faultsPerPair(circuit, subgraphs, weights);
    if (promise && table.classes.length > CLASSES_WHEN_FULL) {
      const narrowed = narrow(table.classes, promise);
      exact &&= narrowed.isLossless;
      table = narrowed.table;
    }
    const cost = costOf((classesOf[net] = table.classes));
    held += cost;
    if ((work += cost) < WORK_BETWEEN_YIELDS) continue;
    work = 0;
    await yieldToHost();
  }
  return { detected, credit, exact };
}

function surviving(pairs: readonly number[], column: Int32Array): readonly number[] {
  const kept: number[] = [];
  for (const pair of pairs) if ((column[pair >> 5] >>> (pair & 31)) & 1) kept.push(pair);
  return kept.length === pairs.length ? pairs : kept;
}

function costOf(classes: readonly PathClass[]): number {
  return classes.reduce((cost, { pairs }) => cost + pairs.length + CLASS_OVERHEAD, 0);
}

function narrow(classes: PathClass[], promise: Float64Array): { table: ClassTable; isLossless: boolean } {
  const shared = classes.filter(({ pairs }) => pairs.length > 1);
  const largest = shared
    .map((one) => ({ one, size: Number(one.paths) }))
    .sort((a, b) => b.size - a.size || 0);
  const kept = new Set(largest.slice(0, CLASSES_WHEN_FULL).map(({ one }) => one));
  const table = new ClassTable();
  for (const one of classes) {
    const best = (): number => one.pairs.reduce((a, b) => (promise[b] > promise[a] ? b : a));
    table.add(kept.has(one) ? one.pairs : [best()], one.paths);
  }
  return { table, isLossless: shared.length <= CLASSES_WHEN_FULL };
}

/** Per pair, how many faults it detects by itself, rounded to a double. */
export function faultsPerPair(
  circuit: Logic,
  subgraphs: readonly Subgraphs[],
  weights: Weights,
): Float64Array {
  const { netCount, sourceCount, fanin, faninStart } = circuit;
  const totals = new Float64Array(32 * subgraphs.length);
  const paths = new Float64Array(netCount);
  for (let pair = 0; pair < totals.length; pair++) {
    const [words, bit] = [subgraphs[pair >> 5], 1 << (pair & 31)];
    for (let net = 0; net < netCount; net++) {
      const launches =
        net < sourceCount ? words[launchAt(circuit, net, false)] | words[launchAt(circuit, net, true)] : 0;
      paths[net] = launches & bit ? 1 : 0;
      for (let pin = faninStart[net]; pin < faninStart[net + 1]; pin++)
        if (words[pin] & bit) paths[net] += paths[fanin[pin]];
      if (weights[net] > 0) totals[pair] += weights[net] * paths[net];
    }
  }
  return totals;
}

class ClassTable {
  readonly classes: PathClass[] = [];
  private readonly byHash = new Map<number, PathClass>();

  add(pairs: readonly number[], paths: bigint): void {
    if (pairs.length === 0) return;
    let hash = 0;
    for (const pair of pairs) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + pair + 1;
    hash &= 0x3fffffff;
    const next = this.byHash.get(hash);
    for (let known = next; known; known = known.next) {
      if (known.pairs.length !== pairs.length || !known.pairs.every((pair, at) => pair === pairs[at]))
        continue;
      known.paths += paths;
      return;
    }
    const added = { pairs, paths, next };
    this.byHash.set(hash, added);
    this.classes.push(added);
  }
}
