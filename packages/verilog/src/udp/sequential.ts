// From the table of a sequential primitive to a latch or a flip-flop.
//
// A table says what each change of one input does. Going back and forth through those changes gives the values that
// the stored bit can have under each vector of the inputs: where it can have only one, it is forced. The rest must be
// explained by no edge, for a latch, or by one edge of one input, for a flip-flop. Every change that can occur is
// checked against that, and a table that fits neither has an unknown output.
import { type State, supplyLevel } from "@atspeed/design";
import { TruthTables } from "@atspeed/design/logic";
import { flipFlopOf, latchOf, type Steady } from "@atspeed/design/reader";
import { admits, isEdge, type Outcome, type Row, where } from "./table.js";

/** Its formulas number the inputs as `names` does, and then the stored bit. */
export function stateOfTable(names: readonly string[], all: readonly Row[]): State | undefined {
  const supplies = names.map(supplyLevel);
  const rows = all.filter(({ inputs }) =>
    supplies.every((level, column) => level === undefined || admits(inputs[column], level)),
  );

  // A notifier of timing checks changes only when one fails, and makes the bit unknown.
  const isNotifier = (column: number): boolean =>
    rows.every(({ inputs, next }) => inputs[column] === "?" || (isEdge(inputs[column]) && next === "x"));
  const signals = [...names.keys()].filter((column) => supplies[column] === undefined && !isNotifier(column));
  return new Analysis(rows, signals, names.length).state();
}

class Analysis {
  readonly #tables: TruthTables;
  readonly #stored: bigint;
  /** Per signal, what its change leads to. The columns hold the inputs after it, and the stored bit before. */
  readonly #outcomes: Map<number, Outcome>;
  /** The inputs and stored bits that some change leads to, whatever was stored. */
  readonly #certain: bigint;
  /** The inputs and stored bits that occur together. */
  readonly #possible: bigint;
  readonly #steady: Steady;

  constructor(
    readonly rows: readonly Row[],
    readonly signals: readonly number[],
    readonly inputCount: number,
  ) {
    const tables = (this.#tables = new TruthTables(inputCount + 1));
    this.#stored = tables.input(inputCount);
    this.#outcomes = new Map(signals.map((signal) => [signal, this.#outcome(signal)]));
    this.#certain = this.#findCertain();
    this.#possible = this.#findPossible();

    const [low, high] = [0, 1].map((level) => tables.cofactor(this.#possible, inputCount, level));
    this.#steady = {
      zero: low & ~high,
      one: high & ~low,
      holds: low & high,
      unknown: tables.not(low | high),
    };
  }

  state(): State | undefined {
    const tables = this.#tables;
    // A bit that merely cannot come to a value here, as in a latch that can only be set, is not forced.
    const isForcing =
      tables.cofactor(this.#certain, this.inputCount, 0) | tables.cofactor(this.#certain, this.inputCount, 1);
    if (this.#possible === 0n || ((this.#steady.zero | this.#steady.one) & ~isForcing) !== 0n)
      return undefined;

    const unexplained = this.signals.filter((signal) => !this.#leadsTo(signal, this.#stored));
    if (unexplained.length === 0) return latchOf(tables, this.inputCount, this.#steady);
    if (unexplained.length > 1) return undefined;

    const [clock] = unexplained;
    const taken = this.#outcomes.get(clock)!.one;
    for (const level of [1, 0]) {
      const after = where(tables, clock, String(level));
      if (this.#leadsTo(clock, (taken & after) | (this.#stored & ~after)))
        return flipFlopOf(tables, this.#steady, clock, level, taken);
    }
    return undefined;
  }

  /** Whether each change of a signal that can occur gives the forced value, or else this one. */
  #leadsTo(signal: number, unforced: bigint): boolean {
    const { zero, one } = this.#outcomes.get(signal)!;
    const expected = this.#steady.one | (this.#steady.holds & unforced);
    // A bit that was unknown may have been either, and is known again only where it is forced.
    const recovers = this.#flipped(this.#steady.unknown, signal) & ~this.#steady.holds;
    const occurs = (this.#flipped(this.#possible, signal) | recovers) & ~this.#steady.unknown;
    return (occurs & ~((one & expected) | (zero & ~expected))) === 0n;
  }

  #findCertain(): bigint {
    const fromBoth = (set: bigint): bigint =>
      this.#tables.cofactor(set, this.inputCount, 0) & this.#tables.cofactor(set, this.inputCount, 1);

    let certain = 0n;
    for (const { zero, one } of this.#outcomes.values())
      certain |= (fromBoth(one) & this.#stored) | (fromBoth(zero) & ~this.#stored);
    return certain;
  }

  /**
   * What the changes lead to from an unknown bit, as in a simulator. A toggle with no reset never leaves that: for it,
   * start from everything, and drop what no change leads to.
   */
  #findPossible(): bigint {
    const tables = this.#tables;
    const from = (set: bigint, level: number): bigint => tables.cofactor(set, this.inputCount, level);

    const settled = (possible: bigint): bigint => {
      for (;;) {
        let reached = this.#certain;
        for (const [signal, { zero, one }] of this.#outcomes) {
          const before = this.#flipped(possible, signal);
          const [toZero, toOne] = [zero, one].map((set) => from(before & set, 0) | from(before & set, 1));
          reached |= (toOne & this.#stored) | (toZero & ~this.#stored);
        }
        if (reached === possible) return possible;
        possible = reached;
      }
    };
    const least = settled(0n);
    return (from(least, 0) & from(least, 1)) !== 0n ? least : settled(tables.ones);
  }

  #flipped(set: bigint, column: number): bigint {
    const tables = this.#tables;
    const high = tables.input(column);
    return (tables.cofactor(set, column, 0) & high) | (tables.cofactor(set, column, 1) & ~high);
  }

  /** Rows of levels alone come before rows with an edge. Where rows of one kind disagree, the bit is unknown. */
  #outcome(changed: number): Outcome {
    const levels = this.#gather(this.rows.filter(({ inputs }) => !inputs.some(isEdge)));
    const edges = this.#gather(this.rows.filter(({ inputs }) => isEdge(inputs[changed])));
    return {
      zero: levels.zero | (edges.zero & ~levels.matched),
      one: levels.one | (edges.one & ~levels.matched),
    };
  }

  #gather(rows: readonly Row[]): Outcome & { matched: bigint } {
    const tables = this.#tables;
    let [zero, one, unknown] = [0n, 0n, 0n];
    for (const { inputs, state, next } of rows) {
      let matches = where(tables, this.inputCount, state);
      for (const column of this.signals) {
        const symbol = inputs[column];
        matches &= where(tables, column, symbol.at(-1)!);
        if (isEdge(symbol)) matches &= this.#flipped(where(tables, column, symbol[0]), column);
      }

      const high = next === "-" ? this.#stored : next === "1" ? tables.ones : 0n;
      if (next === "x") unknown |= matches;
      else [zero, one] = [zero | (matches & ~high), one | (matches & high)];
    }
    return { zero: zero & ~one & ~unknown, one: one & ~zero & ~unknown, matched: zero | one | unknown };
  }
}
