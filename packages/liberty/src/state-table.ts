// From a node of a Liberty state table to a latch or a flip-flop.
//
// The table is evaluated for all values of its columns, once with no input changing and once for each way in which
// its edge inputs can change. The first row that matches counts, and the node is unknown where none does. If no edge
// makes a difference, the node is a latch. If one edge of one input explains every difference, it is a flip-flop, and
// what the table forces without an edge is its clear and preset. Clear and preset together stand for X.
import type { State } from "@atspeed/design";
import { constant, type Formula, substitute, TruthTables } from "@atspeed/design/logic";
import { flipFlopOf, latchOf, type Steady } from "@atspeed/design/reader";
import { LIMITS, quote } from "@atspeed/text";
import { attribute, type Group } from "./syntax.js";

export interface StateTable {
  readonly inputs: readonly string[];
  readonly nodes: readonly string[];
  readonly rows: readonly Row[];
}

interface Row {
  /** Per input, and then per node. */
  readonly conditions: readonly string[];
  /** Per node. */
  readonly next: readonly string[];
}

/** Where a node becomes 0 and where 1, as truth tables over the columns. Elsewhere it is unknown. */
interface Outcome {
  readonly zero: bigint;
  readonly one: bigint;
}

const MOST_EDGE_INPUTS = 4;

export function readStateTable(group: Group, fail: (problem: string) => Error): StateTable {
  const words = (text = ""): string[] => text.split(/[\s\\"]+/).filter(Boolean);
  const [inputs, nodes] = [words(group.names[0]), words(group.names[1])];
  const fits = (symbols: string[], count: number, allowed: RegExp): boolean =>
    symbols.length === count && symbols.every((symbol) => allowed.test(symbol));

  const lines = (attribute(group, "table") ?? "").split(",").filter((line) => words(line).length > 0);
  const rows = lines.flatMap((line) => {
    const [given, current = [], next = [], ...rest] = line.split(":").map((part) => words(part));
    if (
      rest.length > 0 ||
      !fits(given, inputs.length, /^([LH-]|L\/H|H\/L|~?[RF])$/) ||
      !fits(current, nodes.length, /^([LH-]|L\/H|H\/L)$/) ||
      !fits(next, nodes.length, /^([LHXN-]|L\/H|H\/L)$/)
    )
      throw fail(`the state table's row ${quote(line.trim())} is malformed`);

    // L/H stands for two rows: one with all the first letters, and one with all the second.
    return (line.includes("/") ? [0, 1] : [0]).map((half) => {
      const pick = (symbol: string): string => symbol.split("/").at(half) ?? symbol;
      return { conditions: [...given, ...current].map(pick), next: next.map(pick) };
    });
  });
  return { inputs, nodes, rows };
}

/** A node's behaviour, given what each column stands for. Undefined if it is no latch or flip-flop. */
export function stateOfNode(
  table: StateTable,
  node: number,
  column: (index: number) => Formula,
): State | undefined {
  const columnCount = table.inputs.length + table.nodes.length;
  const edgeInputs = [...table.inputs.keys()].filter((index) =>
    table.rows.some(({ conditions }) => /[RF]/.test(conditions[index])),
  );
  if (columnCount > LIMITS.tableInputs || edgeInputs.length > MOST_EDGE_INPUTS) return undefined;

  const state = new NodeAnalysis(table, node, new TruthTables(columnCount)).state(edgeInputs);
  if (!state) return undefined;

  const placed = (formula: Formula = constant(0)): Formula => substitute(formula, column);
  const { kind, data, clock, clear, preset } = state;
  return { kind, data: placed(data), clock: placed(clock), clear: placed(clear), preset: placed(preset) };
}

class NodeAnalysis {
  readonly #ownColumn: number;
  readonly #steady: Steady;

  constructor(
    readonly table: StateTable,
    readonly node: number,
    readonly tables: TruthTables,
  ) {
    this.#ownColumn = table.inputs.length + node;

    const outcome = this.#outcome([]);
    const from = (set: bigint, value: number): bigint => tables.cofactor(set, this.#ownColumn, value);
    const zero = from(outcome.zero, 0) & from(outcome.zero, 1);
    const one = from(outcome.one, 0) & from(outcome.one, 1);
    const holds = from(outcome.zero, 0) & from(outcome.one, 1);
    this.#steady = { zero, one, holds, unknown: tables.not(zero | one | holds) };
  }

  state(edgeInputs: readonly number[]): State | undefined {
    const changes = edgeInputs.reduce<number[][]>(
      (subsets, index) => subsets.flatMap((subset) => [subset, [...subset, index]]),
      [[]],
    );
    const stored = this.tables.input(this.#ownColumn);
    if (changes.every((changed) => this.#becomes(changed, stored)))
      return latchOf(this.tables, this.table.inputs.length, this.#steady);

    for (const index of edgeInputs) {
      for (const level of [1, 0]) {
        const after = this.#where(index, level);
        const taken = this.#outcome([index]).one;
        const next = (taken & after) | (stored & ~after);
        if (!changes.every((changed) => this.#becomes(changed, changed.includes(index) ? next : stored)))
          continue;

        return flipFlopOf(this.tables, this.#steady, index, level, taken);
      }
    }
    return undefined;
  }

  /** Whether the node takes this value when these inputs change, wherever nothing forces it. */
  #becomes(changed: readonly number[], value: bigint): boolean {
    const { zero, one } = this.#outcome(changed);
    return (this.#steady.holds & ~((one & value) | (zero & ~value))) === 0n;
  }

  /** The columns hold the values after the change. */
  #outcome(changed: readonly number[]): Outcome {
    const stored = this.tables.input(this.#ownColumn);
    let [zero, one, open] = [0n, 0n, this.tables.ones];
    for (const { conditions, next } of this.table.rows) {
      const result = next[this.node];
      if (result === "-") continue;

      const matches = conditions.reduce(
        (set, symbol, index) => set & this.#matches(symbol, index, changed.includes(index)),
        open,
      );
      open &= ~matches;
      if (result === "X") continue;

      const high = result === "N" ? stored : result === "H" ? this.tables.ones : 0n;
      one |= matches & high;
      zero |= matches & ~high;
    }
    return { zero, one };
  }

  #matches(symbol: string, index: number, changes: boolean): bigint {
    if (symbol === "-") return this.tables.ones;
    if (symbol === "L" || symbol === "H") return this.#where(index, Number(symbol === "H"));

    const edge = changes ? this.#where(index, Number(symbol.endsWith("R"))) : 0n;
    return symbol.startsWith("~") ? this.tables.not(edge) : edge;
  }

  #where(index: number, level: number): bigint {
    return level ? this.tables.input(index) : this.tables.not(this.tables.input(index));
  }
}
