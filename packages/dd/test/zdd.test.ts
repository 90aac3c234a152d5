import fc from "fast-check";
import { expect, test } from "vitest";
import { NodeLimitError, Zdd } from "../src/index.js";

// The model of a family is a list of bit masks.
const family = fc.uniqueArray(fc.nat(63), { maxLength: 20 });
const members = (mask: number) => [0, 1, 2, 3, 4, 5].filter((bit) => (mask >> bit) & 1);
const build = (zdd: Zdd, masks: number[]) =>
  masks.reduce((all, mask) => zdd.union(all, zdd.single(members(mask))), Zdd.EMPTY);

test("every operation agrees with lists of sets", () => {
  const zdd = new Zdd();
  const property = fc.property(family, family, fc.nat(5), (a, b, variable) => {
    const [f, g, bit] = [build(zdd, a), build(zdd, b), 1 << variable];
    const holding = a.filter((set) => set & bit);
    const cases: [number, number[]][] = [
      [zdd.union(f, g), [...a, ...b]],
      [zdd.intersection(f, g), a.filter((set) => b.includes(set))],
      [zdd.difference(f, g), a.filter((set) => !b.includes(set))],
      [zdd.join(f, g), a.flatMap((set) => b.map((other) => set | other))],
      [zdd.withoutSupersets(f, g), a.filter((set) => b.every((other) => other & ~set))],
      [zdd.minimal(f), a.filter((set) => a.every((other) => other === set || other & ~set))],
      [zdd.without(f, variable), a.filter((set) => !(set & bit))],
      [zdd.containing(f, variable), holding],
      [zdd.quotient(f, variable), holding.map((set) => set ^ bit)],
      [zdd.toggle(f, variable), a.map((set) => set ^ bit)],
    ];
    for (const [result, model] of cases) {
      expect([...zdd.sets(result)].sort()).toEqual([...new Set(model)].map(members).sort());
      expect(zdd.count(result)).toBe(BigInt(new Set(model).size));
    }
    for (const set of b) expect(zdd.has(f, members(set))).toBe(a.includes(set));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("exports are canonical, and survive import and compaction", () => {
  const property = fc.property(family, family, (a, b) => {
    const [one, other] = [new Zdd(), new Zdd()];
    build(one, b);
    const data = one.export(build(one, a));
    expect(other.export(build(other, a.toReversed()))).toEqual(data);
    const [root] = one.compact([one.import(data)]);
    expect(one.size).toBe(one.reachable(root).length + 2);
    expect(build(one, a)).toBe(root);
  });
  fc.assert(property, { seed: 2 });
});

test("depth does not reach the call stack, and counts pass 2^53", () => {
  const zdd = new Zdd();
  const variables = Array.from({ length: 200_000 }, (_, index) => index);
  const both = zdd.union(zdd.single(variables), zdd.single(variables.slice(1)));
  expect(zdd.count(both)).toBe(2n);
  expect(zdd.minimal(both)).toBe(zdd.single(variables.slice(1)));
  const subsets = variables.slice(0, 100).reduce((below, next) => zdd.node(next, below, below), Zdd.UNIT);
  expect(zdd.count(zdd.difference(subsets, Zdd.UNIT))).toBe(2n ** 100n - 1n);
});

test("a spent budget leaves the table usable", () => {
  const zdd = new Zdd({ maxNodes: 8 });
  const [a, b] = [zdd.single([0, 2, 3]), zdd.single([1, 2, 3])];
  expect(() => zdd.union(a, b)).toThrow(NodeLimitError);
  zdd.maxNodes = 100;
  expect(zdd.count(zdd.union(a, b))).toBe(2n);
});

test("misordered nodes and damaged exports are refused", () => {
  const zdd = new Zdd();
  expect(() => zdd.node(1, 0, zdd.single([1]))).toThrow(RangeError);
  expect(() => zdd.import(Int32Array.of(0, 0, 2, 2))).toThrow(RangeError);
  expect(() => zdd.import(Int32Array.of(0, 0))).toThrow(RangeError);
});
