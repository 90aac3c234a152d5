import {
  type Circuit,
  CircuitBuilder,
  NetKind,
  type PathFault,
  testRules,
  unitDelays,
} from "@atspeed/circuit";
import { PathSet } from "@atspeed/pathsets";
import { allPairs, allPathFaults, randomCircuit, randomTestMode, testedPathFaults } from "@atspeed/testing";
import { expect, test } from "vitest";
import { estimatePathCoverage } from "../src/index.js";
import { budgetsOf } from "../src/budgets.js";
import { passPrescreen } from "../src/paths/prescreen.js";

test("deciding every fault gives the coverage of exhaustive simulation, under every option", async () => {
  let screened = 0n;
  for (let seed = 0; seed < 80; seed++) {
    const circuit = randomCircuit(seed);
    const mode = randomTestMode(seed, circuit);
    const sensitization = seed % 2 ? "robust" : "non-robust";
    const pairs = allPairs(circuit, mode);
    const testable = testedPathFaults(circuit, pairs, sensitization, mode);
    const detected = testedPathFaults(
      circuit,
      pairs.filter((_, at) => at % 5 === 1),
      sensitization,
      mode,
    );
    const weights = seed % 3 ? undefined : unitDelays(circuit);
    const faults = seed % 5 ? undefined : PathSet.all(circuit).filter({ endpoints: [0] });
    const sum = (list: PathFault[]) =>
      list.reduce(
        (total, fault) => total + (faults?.has(fault) === false ? 0 : weights ? fault.pins.length : 1),
        0,
      );
    const truth = sum(testable) ? sum(detected) / sum(testable) : 1;
    const run = (more: object) =>
      estimatePathCoverage(circuit, PathSet.of(circuit, detected), {
        ...mode,
        sensitization,
        weights,
        faults,
        rate: 1,
        ...more,
      });
    for (const more of [{}, { among: "all" }, { prescreen: "before" }, { prescreen: "after" }]) {
      const estimate = await run(more);
      for (const figure of [estimate.low, estimate.testCoverage, estimate.high])
        expect(figure).toBeCloseTo(truth, 9);
      const whole = sum(allPathFaults(circuit));
      if (whole > 0) expect(estimate.untestableShare).toBeCloseTo(1 - sum(testable) / whole, 9);
      screened += estimate.screened;
    }
    const { low, high } = await run({ longestUnder: unitDelays(circuit) });
    expect(low <= truth + 1e-9 && truth - 1e-9 <= high).toBe(true);
  }
  expect(screened).toBeGreaterThan(100n);
});

/**
 * A circuit with the two conflicts of the patent's Fig. 13. n101 has to be 0 for a path through the OR gate's
 * other input, and 1 for one through n114; n107 is always 1, which blocks the path through n109.
 */
function figure13(): Circuit {
  const builder = new CircuitBuilder({ name: "figure13" });
  builder.input("n101");
  builder.input("n104");
  builder.constant("n107", 1);
  builder.gate(NetKind.Not, "off", ["n107"]);
  builder.gate(NetKind.Or, "n108", ["n101", "n104"]);
  builder.gate(NetKind.Not, "n109", ["n104"]);
  builder.gate(NetKind.And, "n110", ["n109", "off"]);
  builder.gate(NetKind.Or, "n111", ["n108", "n110"]);
  builder.gate(NetKind.And, "n114", ["n111", "n101"]);
  builder.output("n111");
  builder.output("n114");
  return builder.build();
}

test("Fig. 13: one partial path fails alone, and one pair only together", async () => {
  const circuit = figure13();
  const ruledOut = async (pairs: number) => {
    const left = await passPrescreen({ circuit, rules: testRules(circuit), pairs }, budgetsOf({}), {});
    const rising = PathSet.all(circuit).difference(left).filter({ rising: true });
    const nets = ({ source, pins }: PathFault) => [source, ...pins.map((pin) => circuit.pinGate[pin])];
    return Array.from(rising, (fault) =>
      nets(fault)
        .map((net) => circuit.netNames[net])
        .join(" "),
    ).sort();
  };
  const alone = ["n104 n109 n110 n111", "n104 n109 n110 n111 n114"];
  expect(await ruledOut(0)).toEqual(alone);
  expect(await ruledOut(4)).toEqual(["n104 n108 n111 n114", ...alone]);
});

test("the longest paths through the nodes pass over nodes that are on one already", async () => {
  const circuit = figure13();
  const { sampled } = await estimatePathCoverage(circuit, PathSet.of(circuit), {
    longestUnder: unitDelays(circuit),
  });
  // n101-n108-n111-n114 and n104-n109-n110-n111-n114, rising and falling.
  expect(sampled).toBe(4);
});

test("detected faults that the options make untestable are refused", async () => {
  const circuit = figure13();
  await expect(estimatePathCoverage(circuit, PathSet.all(circuit), { maskOutputs: true })).rejects.toThrow(
    "same options",
  );
});
