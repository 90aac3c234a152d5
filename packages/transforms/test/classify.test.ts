import { evaluate, inversion } from "@atspeed/circuit";
import { allPathFaults, randomCircuit } from "@atspeed/testing";
import { expect, test } from "vitest";
import { classifyNetwork, expandXor, toRgn } from "../src/index.js";
import { allVectors, bench, forSeeds } from "./circuits.js";

test.for([
  ["rgn", ["n = NOT(a)", "p = AND(b, d)", "q = AND(a, b, c)", "r = AND(n, c, d)", "z = OR(p, q, r)"]],
  ["ugn", ["n = NOT(a)", "p = NAND(b, d)", "q = NAND(a, b, c)", "r = NAND(n, c, d)", "z = NAND(p, q, r)"]],
  // The function is positive in c, which here has an inverting path.
  [
    "none",
    ["s = AND(a, c)", "n = NOT(s)", "t = OR(s, d)", "p = AND(b, t)", "r = AND(n, c, d)", "z = OR(p, r)"],
  ],
])("classifies a realisation of bd + abc + a'cd (%s)", async ([name, gates]) => {
  const result = await classifyNetwork(bench("a b c d", ...gates));
  expect(result.class).toBe(name);
});

test("a gate that is read in both polarities is allowed if its inputs are binate", async () => {
  const gates = ["s = AND(a, b)", "n = NOT(s)", "p = AND(s, c)", "q = AND(n, d)", "z = OR(p, q)"];
  const { violations, ...result } = await classifyNetwork(bench("a b c d", ...gates));
  expect(result).toEqual({ class: "bip", form: "general", undecided: 0 });
  expect(violations).toEqual({
    rgn: ["n"],
    ugn: [{ even: ["s", "p", "z"], odd: ["s", "n", "q", "z"] }],
    bip: [],
  });
});

test("an aborted classification is unknown", async () => {
  const circuit = bench("a b", "z = XOR(a, b)");
  expect(await classifyNetwork(circuit, { signal: AbortSignal.abort() })).toMatchObject({
    class: "unknown",
    undecided: 2,
  });
});

test("the violations are those that listing paths and vectors finds", () =>
  forSeeds(300, async (seed) => {
    const circuit = randomCircuit(seed, { xor: false, unknowns: false });
    const { netNames, kind, pinGate, endpoints } = circuit;
    const parityOf = (nets) => nets.slice(1).reduce((sum, net) => sum ^ inversion(kind[net]), 0);
    const isJunction = (net) => circuit.faninStart[net + 1] - circuit.faninStart[net] > 1;
    const parities = new Map();
    for (const { source, pins } of allPathFaults(circuit)) {
      const nets = [source, ...pins.map((pin) => pinGate[pin])];
      const key = `${source} ${nets.at(-1)}`;
      parities.set(key, (parities.get(key) ?? 0) | (1 << parityOf(nets)));
    }
    const expected = [];
    for (let source = 0; source < circuit.sourceCount; source++) {
      for (const net of new Set(endpoints)) {
        if (parities.get(`${source} ${net}`) !== 3) continue;
        const change = (vector) =>
          evaluate(circuit, vector.with(source, 1))[net] - evaluate(circuit, vector.with(source, 0))[net];
        const changes = allVectors(circuit.sourceCount).map(change);
        const unateness = ["independent", "positive", "negative"][
          +changes.includes(1) + 2 * +changes.includes(-1)
        ];
        if (unateness) expected.push([netNames[source], netNames[net], unateness]);
      }
    }
    const { violations } = await classifyNetwork(circuit);
    expect(violations.bip.map(({ even, unateness }) => [even[0], even.at(-1), unateness])).toEqual(expected);
    for (const { even, odd } of [...violations.bip, ...violations.ugn]) {
      expect([even, odd].map((names) => parityOf(names.map((name) => netNames.indexOf(name))))).toEqual([
        0, 1,
      ]);
      expect([odd[0], odd.at(-1)]).toEqual([even[0], even.at(-1)]);
    }
    expect(violations.ugn.every(({ even }) => isJunction(netNames.indexOf(even[0])))).toBe(true);

    const converted = await classifyNetwork(toRgn(expandXor(circuit)).circuit);
    expect([converted.form, converted.class]).toEqual(["rgn", expected.length > 0 ? "none" : "rgn"]);
  }));
