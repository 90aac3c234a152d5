// From a truth table to a formula that mentions each input as seldom as it can, because every further
// mention is a further path. Inputs that act only through their AND or XOR are merged, and inputs that
// decide the output alone are split off; that finds every read-once function (AOI, OAI, XOR and so on).
// What remains (a multiplexer, a majority) becomes an irredundant sum of products, after Minato.
import { LIMITS } from "@atspeed/text";
import { combine, constant, type Formula, input, inputsOf, not, notIf, substitute } from "./formula.js";
import { TruthTables } from "./truth-table.js";

export function formulaOfTable(table: bigint, inputCount: number): Formula {
  const leaves = Array.from({ length: inputCount }, (_, index) => input(index));
  return decompose(new TruthTables(inputCount), table, leaves);
}

/** The same function in its simplest form, whatever form it was written in. */
export function simplify(formula: Formula): Formula {
  const used = inputsOf(formula);
  if (used.length > LIMITS.tableInputs) return formula;
  const tables = new TruthTables(used.length);
  const table = tables.of(substitute(formula, (index) => input(used.indexOf(index))));
  return decompose(tables, table, used.map(input));
}

function decompose(tables: TruthTables, table: bigint, leaves: Formula[]): Formula {
  const support = tables.support(table);
  if (support.length === 0) return constant(table !== 0n);
  if (support.length === 1) return notIf(table !== tables.input(support[0]), leaves[support[0]]);
  const rest = (smaller: bigint): Formula => decompose(tables, smaller, leaves);

  for (const first of support) {
    const halves = [0, 1].map((value) => tables.cofactor(table, first, value));
    for (const second of support.filter((index) => index > first)) {
      const quarters = [0, 1, 2, 3].map((row) => tables.cofactor(halves[row & 1], second, row >> 1));
      const merged = mergePair(quarters, leaves[first], leaves[second]);
      if (!merged) continue;
      leaves[first] = merged.formula;
      return rest((tables.input(first) & merged.ifOne) | (~tables.input(first) & merged.ifZero));
    }
  }
  for (const index of support) {
    const halves = [0, 1].map((value) => tables.cofactor(table, index, value));
    const leaf = leaves[index];
    if (halves[0] === tables.not(halves[1])) return combine("xor", [leaf, rest(halves[0])]);
    for (const value of [0, 1]) {
      if (halves[value] === 0n) return combine("and", [notIf(value, leaf), rest(halves[1 - value])]);
      if (halves[value] === tables.ones) return combine("or", [notIf(!value, leaf), rest(halves[1 - value])]);
    }
  }
  const [onSet, offSet] = [table, tables.not(table)].map((set) => cover(tables, set, set, support).cubes);
  const inverted = cost(offSet) < cost(onSet);
  const products = (inverted ? offSet : onSet).map((cube) =>
    combine(
      "and",
      cube.map((literal) => notIf(literal & 1, leaves[literal >> 1])),
    ),
  );
  return notIf(inverted, combine("or", products));
}

function mergePair(
  quarters: bigint[],
  first: Formula,
  second: Formula,
): { formula: Formula; ifZero: bigint; ifOne: bigint } | undefined {
  if (quarters[0] === quarters[3] && quarters[1] === quarters[2]) {
    return { formula: combine("xor", [first, second]), ifZero: quarters[0], ifOne: quarters[1] };
  }
  for (let odd = 0; odd < 4; odd++) {
    const common = quarters[odd ^ 1];
    if (quarters[odd ^ 2] !== common || quarters[odd ^ 3] !== common) continue;
    const formula = combine("and", [odd & 1 ? first : not(first), odd & 2 ? second : not(second)]);
    return { formula, ifZero: common, ifOne: quarters[odd] };
  }
  return undefined;
}

/** Literals are `2 * input + negated`. */
type Cube = number[];

function cost(cubes: Cube[]): number {
  return cubes.flat().reduce((sum, literal) => sum + (literal & 1 ? 3 : 2), 0);
}

/** An irredundant cover of some function between `lower` and `upper`. */
function cover(
  tables: TruthTables,
  lower: bigint,
  upper: bigint,
  support: number[],
): { cubes: Cube[]; table: bigint } {
  if (lower === 0n) return { cubes: [], table: 0n };
  if (upper === tables.ones) return { cubes: [[]], table: upper };
  const [index, ...others] = support;
  const [lower0, lower1] = [0, 1].map((value) => tables.cofactor(lower, index, value));
  const [upper0, upper1] = [0, 1].map((value) => tables.cofactor(upper, index, value));
  const low = cover(tables, lower0 & ~upper1, upper0, others);
  const high = cover(tables, lower1 & ~upper0, upper1, others);
  const both = cover(tables, (lower0 & ~low.table) | (lower1 & ~high.table), upper0 & upper1, others);
  return {
    cubes: [
      ...low.cubes.map((cube) => [2 * index + 1, ...cube]),
      ...high.cubes.map((cube) => [2 * index, ...cube]),
      ...both.cubes,
    ],
    table: (low.table & ~tables.input(index)) | (high.table & tables.input(index)) | both.table,
  };
}
