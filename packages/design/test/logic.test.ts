import { seededRandom } from "@atspeed/circuit";
import { expect, test } from "vitest";
import {
  combine,
  type Formula,
  formulaOfTable,
  input,
  mux,
  not,
  simplify,
  TruthTables,
} from "../src/logic.js";

function valueOf(formula: Formula, row: number): number {
  if (formula.op === "input") return (row >> formula.index) & 1;
  if (formula.op === "constant") return formula.value;
  if (formula.op === "not") return 1 - valueOf(formula.operand, row);

  const ones = formula.operands.filter((operand) => valueOf(operand, row)).length;
  return formula.op === "xor"
    ? ones % 2
    : Number(formula.op === "or" ? ones > 0 : ones === formula.operands.length);
}

test("a formula has the truth table that it was made from", () => {
  const random = seededRandom(1);
  for (let round = 0; round < 300; round++) {
    const table = random.bits();
    const formula = formulaOfTable(BigInt(table), 5);
    for (let row = 0; row < 32; row++) expect(valueOf(formula, row)).toBe((table >>> row) & 1);
    expect(new TruthTables(5).of(formula)).toBe(BigInt(table));
  }
});

test("a function that can name each input once does", () => {
  const [a, b] = [input(0), input(1)];
  expect(simplify(mux(a, b, not(b)))).toEqual(combine("xor", [a, b]));
  expect(simplify(mux(a, b, b))).toEqual(b);
});
