import fc from "fast-check";
import { expect, test } from "vitest";
import { Bdd } from "../src/index.js";

// The model of a function is its truth table over five variables.
const table = fc.array(fc.boolean(), { minLength: 32, maxLength: 32 });

function build(bdd: Bdd, rows: boolean[]): number {
  if (rows.length === 1) return Number(rows[0]);
  const half = rows.length / 2;
  return bdd.node(Math.log2(half), build(bdd, rows.slice(0, half)), build(bdd, rows.slice(half)));
}

test("every operation agrees with truth tables", () => {
  const bdd = new Bdd();
  const property = fc.property(table, table, table, fc.nat(4), fc.nat(4), (a, b, c, x, y) => {
    const [f, g, h] = [a, b, c].map((rows) => build(bdd, rows));
    const put = (row: number, at: number, value: boolean) => (row & ~(1 << at)) | (Number(value) << at);
    const around = (row: number) =>
      [false, true].flatMap((p) => [false, true].map((q) => a[put(put(row, x, p), y, q)]));
    const cases: [number, (row: number) => boolean][] = [
      [bdd.ite(f, g, h), (row) => (a[row] ? b[row] : c[row])],
      [bdd.and(f, g), (row) => a[row] && b[row]],
      [bdd.or(f, g), (row) => a[row] || b[row]],
      [bdd.xor(f, g), (row) => a[row] !== b[row]],
      [bdd.not(f), (row) => !a[row]],
      [bdd.exists(f, [x, y]), (row) => around(row).some(Boolean)],
      [bdd.forAll(f, [x, y]), (row) => around(row).every(Boolean)],
      [bdd.restrict(f, x, b[0]), (row) => a[put(row, x, b[0])]],
      [bdd.compose(f, new Map().set(x, g).set(y, h)), (row) => a[put(put(row, x, b[row]), y, c[row])]],
    ];
    for (const [result, model] of cases) {
      const rows = a.map((_, row) => model(row));
      expect(result).toBe(build(bdd, rows));
      expect(bdd.count(result, 5)).toBe(BigInt(rows.filter(Boolean).length));
      const values = bdd.satisfy(result);
      expect(bdd.evaluate(result, (variable) => values?.get(variable) ?? c[variable])).toBe(
        rows.includes(true),
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("depth does not reach the call stack", () => {
  const bdd = new Bdd();
  let all = Bdd.TRUE;
  for (let variable = 0; variable < 200_000; variable++) all = bdd.and(all, bdd.literal(variable));
  expect(bdd.or(all, bdd.not(all))).toBe(Bdd.TRUE);
  expect(bdd.support(bdd.exists(all, [0]))).toHaveLength(199_999);
  expect(() => bdd.count(all, 5)).toThrow(RangeError);
});
