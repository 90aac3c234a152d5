import { controllingValue, evaluate, isXor, seededRandom, sinkCount } from "@atspeed/circuit";
import { countPaths, PathSet } from "@atspeed/pathsets";
import {
  allPathFaults,
  faultKey,
  pathJudge,
  randomCircuit,
  testedPathFaults,
  allPairs,
} from "@atspeed/testing";
import { expect, test } from "vitest";
import {
  applySteps,
  checkEquivalence,
  compareDetected,
  deMorgan,
  expandXor,
  PathCorrespondence,
  resubstitute,
  substitute,
  toRgn,
} from "../src/index.js";
import { allVectors, bench, forSeeds } from "./circuits.js";

const responses = (circuit) =>
  allVectors(circuit.sourceCount).map((vector) => {
    const values = evaluate(circuit, vector);
    return Array.from(circuit.endpoints, (net) => values[net]).join("");
  });
const gatesOf = (circuit) => [...circuit.kind.keys()].slice(circuit.firstGate);
const junctions = (circuit) =>
  gatesOf(circuit)
    .filter((net) => circuit.faninStart[net + 1] - circuit.faninStart[net] > 1)
    .map((net) => `${circuit.netNames[net].replace(/_n\d*$/, "")} ${controllingValue(circuit.kind[net])}`)
    .sort();

/** Holds a result against the definitions: the same function, and each pair tests corresponding faults alike. */
function expectPreserved(seed, before, { circuit: after, paths }) {
  expect(responses(after)).toEqual(responses(before));
  expect(paths.reshapedEndpoints()).toEqual([]);
  const faults = allPathFaults(before);
  const mapped = faults.map((fault) => paths.fault(fault));
  expect(mapped.map(faultKey).sort()).toEqual(allPathFaults(after).map(faultKey).sort());
  const inverse = paths.inverse();
  expect(mapped.map((fault) => faultKey(inverse.fault(fault)))).toEqual(faults.map(faultKey));

  const random = seededRandom(seed, 2);
  const picked = [...faults.keys()].filter(() => random.below(2));
  const setOf = (circuit, list) =>
    PathSet.of(
      circuit,
      picked.map((at) => list[at]),
    );
  expect(paths.set(setOf(before, faults)).equals(setOf(after, mapped))).toBe(true);

  const vector = () =>
    Uint8Array.from({ length: before.sourceCount }, () => [0, 1, 0, 1, 0, 1, 2][random.below(7)]);
  for (let count = 0; count < 12; count++) {
    const pair = { v1: vector(), v2: vector() };
    const verdicts = (circuit, list) => {
      const tests = pathJudge(circuit, pair);
      return list.map((fault) => `${+tests(fault, "robust")}${+tests(fault, "non-robust")}`).join();
    };
    expect(verdicts(after, mapped)).toBe(verdicts(before, faults));
  }
}

test("Theorem 1: De Morgan preserves tests, and is its own inverse", () =>
  forSeeds(100, (seed) => {
    const circuit = randomCircuit(seed);
    const result = deMorgan(circuit);
    expectPreserved(seed, circuit, result);
    expect(junctions(deMorgan(result.circuit).circuit)).toEqual(junctions(applySteps(circuit, []).circuit));
  }));

test("Theorem 2: re-substitution and its inverse preserve tests, and undo each other", () =>
  forSeeds(100, (seed) => {
    const circuit = randomCircuit(seed, { gates: 7 });
    const tree = substitute(circuit);
    expectPreserved(seed, circuit, tree);
    expect(gatesOf(tree.circuit).every((net) => sinkCount(tree.circuit, net) === 1)).toBe(true);
    expect(applySteps(circuit, tree.steps).circuit.netCount).toBe(tree.circuit.netCount);
    const shared = resubstitute(tree.circuit);
    expectPreserved(seed, tree.circuit, shared);
    expect(junctions(shared.circuit).length).toBeLessThanOrEqual(junctions(circuit).length);
  }));

test("Theorem 3: so does any sequence of steps on single gates", () =>
  forSeeds(100, (seed) => {
    const original = randomCircuit(seed);
    const random = seededRandom(seed, 3);
    let circuit = original;
    for (let count = 0; count < 8 && gatesOf(circuit).length > 0; count++) {
      const gate = gatesOf(circuit)[random.below(gatesOf(circuit).length)];
      const transforms = [
        substitute,
        resubstitute,
        ...(controllingValue(circuit.kind[gate]) < 0 ? [] : [deMorgan]),
      ];
      circuit = transforms[random.below(transforms.length)](circuit, {
        gates: [circuit.netNames[gate]],
      }).circuit;
    }
    expectPreserved(seed, original, { circuit, paths: new PathCorrespondence(original, circuit) });
  }));

test("the RGN preserves tests, at most doubles the gates, and its steps lead back", () =>
  forSeeds(100, (seed) => {
    const original = randomCircuit(seed, { gates: 7 });
    const expanded = expandXor(original);
    expect(responses(expanded)).toEqual(responses(original));
    if (countPaths(expanded) > 300n) return;
    const rgn = toRgn(expanded);
    expectPreserved(seed, expanded, rgn);
    expect(rgn.circuit.kind.some(isXor)).toBe(false);
    expect(junctions(rgn.circuit).length).toBeLessThanOrEqual(2 * junctions(expanded).length);
    const back = applySteps(rgn.circuit, rgn.stepsBack);
    expect(junctions(back.circuit)).toEqual(junctions(expanded));
    expectPreserved(seed, rgn.circuit, back);
  }));

test("equivalence agrees with exhaustive simulation", () =>
  forSeeds(100, async (seed) => {
    const circuit = randomCircuit(seed, { unknowns: false });
    const kind = circuit.kind.slice();
    // Toggles the inversion of one gate.
    const gate = circuit.firstGate + (seed % gatesOf(circuit).length);
    kind[gate] += kind[gate] % 2 ? 1 : -1;
    const changed = expandXor({ ...circuit, kind });
    const result = await checkEquivalence(circuit, changed);
    expect(result.status).toBe(
      responses(circuit).join() === responses(changed).join() ? "equivalent" : "different",
    );
    if (result.status !== "different") return;
    const [a, b] = [circuit, changed].map(
      (each) => evaluate(each, result.vector)[each.endpoints[result.endpoint]],
    );
    expect(a).not.toBe(b);
  }));

test("an equivalent rewrite that does not preserve tests is caught", async () => {
  const factored = bench("a b c", "s = OR(b, c)", "z = AND(a, s)");
  const spread = bench("a b c", "p = AND(a, b)", "q = AND(a, c)", "z = OR(p, q)");
  const detected = (circuit) => PathSet.of(circuit, testedPathFaults(circuit, allPairs(circuit), "robust"));
  expect(await checkEquivalence(factored, spread)).toEqual({ status: "equivalent" });
  const result = compareDetected(
    new PathCorrespondence(factored, spread),
    detected(factored),
    detected(spread),
  );
  expect([result.before, result.after]).toEqual([6n, 8n]);
  expect(result.lost).toBeGreaterThan(0n);
  expect(result.gained - result.lost).toBe(2n);
  expect(detected(factored).has(result.firstLost)).toBe(true);
});

test("the same paths and function with other gates are no proof that tests carry over", () => {
  const paths = new PathCorrespondence(bench("a", "z = AND(a, a)"), bench("a", "z = OR(a, a)"));
  expect(paths.set(PathSet.all(paths.from)).count()).toBe(4n);
  expect(paths.reshapedEndpoints()).toEqual([0]);
});

test("ports and pins are matched in any order", () => {
  const first = bench("a b c", "s = OR(b, c)", "z = AND(a, s)");
  const second = bench("c a b", "s = NOR(c, b)", "n = NOT(a)", "z = NOR(s, n)");
  const paths = new PathCorrespondence(first, second);
  expect(paths.set(PathSet.all(first)).equals(PathSet.all(second))).toBe(true);
  expect([...paths.vector(Uint8Array.of(0, 1, 2))]).toEqual([2, 0, 1]);
  expect(() => new PathCorrespondence(first, bench("a b", "z = AND(a, b)"))).toThrow('the input "c"');
});

test("refuses steps that do not apply", () => {
  const circuit = bench("a b", "p = AND(a, b)", "q = OR(a, b)", "z = XOR(p, q)");
  expect(() => deMorgan(circuit, { gates: ["a"] })).toThrow('no gate drives a net "a"');
  expect(() => deMorgan(circuit, { gates: ["z"] })).toThrow("Expand the XOR");
  expect(() => toRgn(circuit)).toThrow("Expand the XOR");
  expect(() => applySteps(circuit, [{ op: "resubstitute", gate: "p", copy: "q" }])).toThrow("not a copy");
});

test("a deep circuit needs no deep stack, and its paths are never listed", () => {
  const gates = Array.from(
    { length: 10_000 },
    (_, at) => `g${at + 1} = NAND(g${at}, ${at % 100 ? "a" : `g${at}`})`,
  );
  const circuit = bench("g0 a", ...gates);
  const rgn = toRgn(circuit);
  expect(rgn.paths.set(PathSet.all(circuit)).equals(PathSet.all(rgn.circuit))).toBe(true);
  expect(() => substitute(circuit)).toThrow("Name single gates");
});
