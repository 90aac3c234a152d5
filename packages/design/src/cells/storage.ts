// From what a table forces and holds to a latch or a flip-flop. The columns of the truth tables are the table's inputs,
// and then its stored bits. Clear and preset together stand for an unknown value.
import { formulaOfTable } from "../logic/decompose.js";
import { type Formula, input, notIf } from "../logic/formula.js";
import type { TruthTables } from "../logic/truth-table.js";
import type { State } from "./cell.js";

/** Where a bit is forced to 0, to 1 or to an unknown value while no input changes, and where it holds. */
export interface Steady {
  readonly zero: bigint;
  readonly one: bigint;
  readonly unknown: bigint;
  readonly holds: bigint;
}

/** A flip-flop that becomes `taken` when the column `clock` changes to `level`. */
export function flipFlopOf(
  tables: TruthTables,
  steady: Steady,
  clock: number,
  level: number,
  taken: bigint,
): State {
  return {
    kind: "flip-flop",
    data: formulaWhere(tables, taken, atLevel(tables, clock, level) & steady.holds),
    clock: notIf(level === 0, input(clock)),
    ...forced(tables, steady, tables.ones),
  };
}

/** An input that alone forces one value is taken as a clear or preset, so that it is no part of data and enable. */
export function latchOf(tables: TruthTables, inputCount: number, steady: Steady): State {
  const { zero, one, unknown, holds } = steady;
  const levels = Array.from({ length: 2 * inputCount }, (_, at) => atLevel(tables, at >> 1, at & 1));
  let rest = tables.not(unknown);
  const forcesOneValue = (level: bigint): boolean => {
    const region = level & rest;
    return region !== 0n && ((region & ~zero) === 0n || (region & ~one) === 0n);
  };
  for (let level = levels.find(forcesOneValue); level; level = levels.find(forcesOneValue)) rest &= ~level;

  return {
    kind: "latch",
    data: formulaWhere(tables, one, rest & ~holds),
    clock: formulaWhere(tables, tables.not(holds), rest),
    ...forced(tables, steady, tables.not(rest)),
  };
}

function atLevel(tables: TruthTables, column: number, level: number): bigint {
  return level ? tables.input(column) : tables.not(tables.input(column));
}

function forced(
  tables: TruthTables,
  { zero, one, unknown }: Steady,
  within: bigint,
): Pick<State, "clear" | "preset"> {
  return {
    clear: formulaOfTable((zero & within) | unknown, tables.count),
    preset: formulaOfTable((one & within) | unknown, tables.count),
  };
}

/** A formula that equals `value` wherever `matters`, without the columns that it can do without. */
function formulaWhere(tables: TruthTables, value: bigint, matters: bigint): Formula {
  let [one, zero] = [value & matters, ~value & matters];
  for (let index = tables.count - 1; index >= 0; index--) {
    const either = (set: bigint): bigint => tables.cofactor(set, index, 0) | tables.cofactor(set, index, 1);
    if ((either(one) & either(zero)) === 0n) [one, zero] = [either(one), either(zero)];
  }
  return formulaOfTable(one, tables.count);
}
