import { randomCircuit } from "@atspeed/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  and,
  evaluateGate,
  type Gate,
  imply,
  justify,
  meet,
  not,
  or,
  satisfies,
  sideInputValues,
  type Value,
  VALUES,
  xor,
} from "../src/index.js";

const table = (operation) => VALUES.map((a) => VALUES.map((b) => operation(a, b)).join(" "));

describe("the figures of Ishida and Yamaguchi", () => {
  it("has the implication tables of Fig. 3", () => {
    expect(table(and)).toEqual([
      "S0 S0 S0 S0 S0",
      "S0 U0 U0 U0 U0",
      "S0 U0 S1 U1 XX",
      "S0 U0 U1 U1 XX",
      "S0 U0 XX XX XX",
    ]);
    // The text calls this the table of NOR.
    expect(table(or)).toEqual([
      "S0 U0 S1 U1 XX",
      "U0 U0 S1 U1 XX",
      "S1 S1 S1 S1 S1",
      "U1 U1 S1 U1 U1",
      "XX XX S1 U1 XX",
    ]);
    expect(VALUES.map(not)).toEqual(["S1", "U1", "S0", "U0", "XX"]);
  });

  it("has the sensitisation table of Fig. 4", () => {
    const row = (rising) =>
      (["and", "nand", "or", "nor"] as const).flatMap((type) => sideInputValues(type, rising));
    expect(row(true)).toEqual(["U1", "U1", "S0", "S0"]);
    expect(row(false)).toEqual(["S1", "S1", "U0", "U0"]);
  });

  it("finds the test of Fig. 6", () => {
    const gates: Gate[] = [
      { type: "and", output: "g1", inputs: ["x1", "x2"] },
      { type: "or", output: "g2", inputs: ["x3", "x4"] },
      { type: "not", output: "g3", inputs: ["x1"] },
      { type: "nor", output: "g4", inputs: ["g1", "g2"] },
      { type: "and", output: "g5", inputs: ["g3", "x5"] },
      { type: "or", output: "g6", inputs: ["g4", "g5"] },
    ];
    const test = justify(gates, [
      ["x3", "U1"],
      ["x4", sideInputValues("or", true)[0]],
      ["g1", sideInputValues("nor", true)[0]],
      ["g5", sideInputValues("or", false)[0]],
    ]);
    expect(["x1", "x2", "x3", "x4", "x5"].map((input) => test?.get(input) ?? "XX").join(" ")).toBe(
      "S0 XX U1 S0 U0",
    );
  });
});

it("keeps XOR steady only between steady inputs", () => {
  expect(table(xor)).toEqual([
    "S0 U0 S1 U1 XX",
    "U0 U0 U1 U1 XX",
    "S1 U1 S0 U0 XX",
    "U1 U1 U0 U0 XX",
    "XX XX XX XX XX",
  ]);
});

it("combines requirements", () => {
  expect([meet("U1", "S1"), meet("XX", "U0"), meet("U0", "S1")]).toEqual(["S1", "U0", undefined]);
});

it("implies backwards only what is forced", () => {
  const gates: Gate[] = [{ type: "nand", output: "z", inputs: ["a", "b"] }];
  expect(imply(gates, [["z", "U0"]])?.get("a")).toBe("U1");
  expect(imply(gates, [["z", "S1"]])?.get("a")).toBeUndefined();
  expect(
    imply(gates, [
      ["z", "S1"],
      ["b", "U1"],
    ])?.get("a"),
  ).toBe("S0");
  expect(
    imply(gates, [
      ["z", "U0"],
      ["b", "U0"],
    ]),
  ).toBeUndefined();
});

it("agrees with trying every input value", () => {
  const types = ["and", "nand", "or", "nor", "xor", "xnor", "buf", "not"] as const;
  const wishes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...VALUES)), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.nat(), wishes, (seed, picks) => {
      const circuit = randomCircuit(seed, { inputs: 3, flipFlops: 0, constants: false, unknowns: false });
      const gates: Gate<number>[] = [];
      for (let output = circuit.firstGate; output < circuit.netCount; output++) {
        const inputs = [
          ...circuit.fanin.subarray(circuit.faninStart[output], circuit.faninStart[output + 1]),
        ];
        gates.push({ type: types[circuit.kind[output] - 5], output, inputs });
      }
      const required = picks.map(([net, value]) => [net % circuit.netCount, value] as const);
      const simulate = (values: Value[]) => {
        for (const { type, output, inputs } of gates)
          values[output] = evaluateGate(
            type,
            inputs.map((input) => values[input]),
          );
        return values;
      };
      const meets = (values: Value[]) => required.every(([net, value]) => satisfies(values[net], value));
      const solutions = VALUES.flatMap((a) =>
        VALUES.flatMap((b) => VALUES.map((c) => simulate([a, b, c]))),
      ).filter(meets);

      const found = justify(gates, required);
      expect(found !== undefined).toBe(solutions.length > 0);
      if (!found) return;
      expect(meets(simulate([0, 1, 2].map((input) => found.get(input) ?? "XX")))).toBe(true);
      for (const [net, value] of imply(gates, required) ?? []) {
        expect(solutions.every((values) => satisfies(values[net], value))).toBe(true);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
