import { type Circuit, controllingValue, evaluate, inversion, type Pair, X } from "@atspeed/circuit";
import { lineFaultId, lineFaultOf } from "@atspeed/fault-sim";
import { parseNetlist } from "@atspeed/netlist-io";
import { allPairs, dataPath, needs, randomCircuit, randomTestMode } from "@atspeed/testing";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  classifyIddtFaults,
  describeIddtFault,
  generateIddtTests,
  gradeIddtFaults,
  iddtFaults,
  iddtFaultsByPair,
} from "../src/index.js";
import { FIG_20, FIG_22, pair, signals } from "./patent-circuits.js";

/** One pair at a time, by evaluating each gate again with the late value on its pins. */
function detectedSimply(circuit: Circuit, pairs: readonly Pair[], model, rule): Set<number> {
  const { fanin, faninStart, fanout, fanoutStart, pinGate, kind } = circuit;
  const found = new Set<number>();
  const faults = iddtFaults(circuit, model);
  for (const { v1, v2 } of pairs) {
    const [before, after] = [evaluate(circuit, v1), evaluate(circuit, v2)];
    const switches = (net) => before[net] + after[net] === 1;
    for (const fault of faults) {
      const { net, pin, endpoint, value } = lineFaultOf(circuit, fault);
      if (found.has(fault) || !switches(net) || (model === "gate" && before[net] !== value)) continue;
      const late = pin === undefined ? [...fanout.subarray(fanoutStart[net], fanoutStart[net + 1])] : [pin];
      const shows = (gate) => {
        if (rule === "switching" && !switches(gate)) return false;
        const inputs = [...fanin.subarray(faninStart[gate], faninStart[gate + 1])].map((input, at) =>
          late.includes(faninStart[gate] + at) ? before[input] : after[input],
        );
        const controlling = controllingValue(kind[gate]);
        if (inputs.includes(X)) return false;
        const parity = inputs.reduce((a, b) => a ^ b);
        const output =
          controlling < 0 ? parity : inputs.includes(controlling) ? controlling : 1 - controlling;
        return (output ^ inversion(kind[gate])) !== after[gate];
      };
      const atEndpoint = endpoint !== undefined || (pin === undefined && circuit.endpoints.includes(net));
      if (atEndpoint || late.some((entered) => shows(pinGate[entered]))) found.add(fault);
    }
  }
  return found;
}

function faultAt(circuit: Circuit, line: string): number {
  const [net, gate] = line.split(">").map((name) => circuit.netNames.indexOf(name));
  const pin = gate === undefined ? undefined : circuit.fanin.indexOf(net, circuit.faninStart[gate]);
  return lineFaultId(circuit, { net, pin, value: 0 });
}

describe("the figures of Ishida and Yamaguchi", () => {
  const LINES = "x1 x2 x3 x3>n2 x3>n5 n1 n2 n3 n3>n4 n3>n5 n4 n5".split(" ");
  it.each([
    ["LLR", "5F", "3 5 12"],
    ["LHR", "2F 3R 4F 5F", "3 4 5 7 8 9 10 11 12"],
    ["HLR", "", ""],
    ["HHR", "", "3 4"],
    ["LRL", "", ""],
    ["LRH", "2F 3R 4F", "2 7 8 9 11"],
    ["HRL", "", ""],
    ["HRH", "", "2"],
    ["RLL", "1F 3R 4F 5F", "1 6 8 9 10 11 12"],
    ["RLH", "1F 3R 4F", "1 6 8 9 11"],
    ["RHL", "1F 3R 4F 5F", "1 6 8 9 10 11 12"],
    ["RHH", "", "1"],
  ])("Figs. 23 and 25: %s", (inputs, gates, opens) => {
    const [slow] = iddtFaultsByPair(FIG_22, [signals(inputs)], { model: "gate" });
    const names = Array.from(slow, (fault) => FIG_22.netNames[fault >> 1].slice(1) + "RF"[fault & 1]);
    expect(names.sort().join(" ")).toBe(gates);
    const lines = (withHidden) => {
      const [open] = iddtFaultsByPair(FIG_22, [signals(inputs)], { model: "open", withHidden });
      return LINES.flatMap((line, at) => (open.includes(faultAt(FIG_22, line)) ? [at + 1] : [])).join(" ");
    };
    expect(lines(true)).toBe(opens);
    // Both inputs of G5 rise, and each hides an open in the other.
    expect(lines(false)).toBe(inputs === "LHR" ? "3 4 7 8 9 11 12" : opens);
  });

  it.each([
    ["20", "gate", "n3", "n3 slow to rise"],
    ["21", "open", "n3>n4", "n3 -> n4 (input 2) open"],
  ] as const)("Fig. %s", async (_, model, line, name) => {
    const faults = Int32Array.of(faultAt(FIG_20, line));
    expect(describeIddtFault(FIG_20, model, faults[0])).toBe(name);
    const detects = async (test, rule) =>
      (await gradeIddtFaults(FIG_20, [test], { model, faults, rule })).detected;
    expect(await detects(pair("xx0xx", "0x11x"), "propagation")).toBe(1n);
    expect(await detects(pair("xx0xx", "0x11x"), "switching")).toBe(0n);
    expect(await detects(pair("0001x", "0011x"), "propagation")).toBe(1n);
    expect(await detects(pair("0001x", "0011x"), "switching")).toBe(1n);
    for (const procedure of ["two-vector", "five-valued"] as const) {
      const { patterns } = await generateIddtTests(FIG_20, {
        model,
        faults,
        procedure,
        rule: "propagation",
        fill: "x",
      });
      expect(patterns).toHaveLength(1);
      expect(patterns[0].v1).toContain(X);
      expect(detectedSimply(FIG_20, patterns, model, "propagation")).toContain(faults[0]);
      if (procedure === "five-valued") expect(await detects(patterns[0], "switching")).toBe(1n);
    }
  });
});

it("grades, classifies and generates as exhaustive simulation does", async () => {
  const choices = fc.record({
    seed: fc.nat(),
    model: fc.constantFrom("gate", "open"),
    rule: fc.constantFrom("switching", "propagation"),
    procedure: fc.constantFrom("two-vector", "five-valued"),
    fill: fc.constantFrom("random", "x", "0", "adjacent"),
  });
  await fc.assert(
    fc.asyncProperty(choices, async (choice) => {
      const circuit = randomCircuit(choice.seed);
      const mode = randomTestMode(choice.seed, circuit);
      const options = { ...choice, ...mode };
      const every = allPairs(circuit, mode);
      const simply = (pairs) => detectedSimply(circuit, pairs, choice.model, choice.rule);
      const testable = simply(every);
      const { list, firstPair } = await gradeIddtFaults(circuit, every, options);
      expect(new Set(list.filter((_, at) => firstPair[at] >= 0))).toEqual(testable);
      const { status } = await classifyIddtFaults(circuit, options);
      expect(status).toEqual(Array.from(list, (fault) => (testable.has(fault) ? "testable" : "untestable")));
      const tests = await generateIddtTests(circuit, options);
      expect(simply(tests.patterns)).toEqual(testable);
      expect([tests.faults.detected, tests.faults.aborted]).toEqual([BigInt(testable.size), 0n]);
    }),
    { seed: 1, numRuns: 120 },
  );
}, 60_000);

it.for(["iscas85/bench/c880", "iscas89/bench/s1423"])(
  "finishes %s, as a simple simulator confirms",
  { timeout: 60_000 },
  async (name, context) => {
    needs(context, "data");
    const circuit = parseNetlist(readFileSync(dataPath(`${name}.bench`)), { format: "bench" });
    for (const model of ["gate", "open"] as const) {
      const tests = await generateIddtTests(circuit, { model, launch: "capture" });
      expect(tests.faults.aborted).toBe(0n);
      expect(BigInt(detectedSimply(circuit, tests.patterns, model, "switching").size)).toBe(
        tests.faults.total - tests.faults.untestable,
      );
    }
  },
);

it("gives useful pairs after an abort, and calls the rest aborted", async () => {
  const circuit = randomCircuit(1, { inputs: 12, gates: 200 });
  const tests = await generateIddtTests(circuit, { signal: AbortSignal.abort() });
  const detected = BigInt(detectedSimply(circuit, tests.patterns, "gate", "switching").size);
  expect(detected).toBeGreaterThan(0n);
  expect(tests.faults).toMatchObject({ detected, untestable: 0n, aborted: tests.faults.total - detected });
});
