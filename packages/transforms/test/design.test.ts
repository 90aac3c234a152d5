import { seededRandom } from "@atspeed/circuit";
import { designOf, parseDesign, parseLiberty, writeModules } from "@atspeed/netlist-io";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkEquivalence, classifyNetwork, expandXor, PathCorrespondence, transformDesign } from "../src/index.js";

const FUNCTIONS = {
  ...{ BUF: "A", INV: "!A", AND2: "A B", NAND2: "!(A B)", OR2: "A+B", NOR2: "!(A+B)", NOR2B: "!A B" },
  ...{ AND3: "A B C", NAND3: "!(A B C)", OR3: "A+B+C", NOR3: "!(A+B+C)", AOI21: "!(A B+C)", OA21: "(A+B) C" },
  ...{ XOR2: "A^B", XNOR2: "!(A^B)", MUX: "A !C+B C" },
};
const pinsOf = (text: string) => [...new Set(text.match(/[A-C]/g))];
const inputs = (pins: string[]) => pins.map((pin) => `pin (${pin}) { direction : input; }`).join(" ");
const output = (pin: string, text: string) => `pin (${pin}) { direction : output; function : "${text}"; }`;
const libraries = [
  parseLiberty(`library (l) {
    ${Object.entries(FUNCTIONS).map(([name, text]) => `cell (${name}) { area : 1; pg_pin (VDD) {} ${inputs(pinsOf(text))} ${output("Y", text)} }`).join("\n")}
    cell (HA) { ${inputs(["A", "B"])} ${output("Y", "A^B")} ${output("CO", "A B")} }
    cell (DFFR) { ff (IQ, IQN) { next_state : D; clocked_on : CK; clear : "!RN"; }
      ${inputs(["D", "CK", "RN"])} ${output("Q", "IQ")} }
  }`),
];
const KEPT = [
  "INV clock_inverter (.A(clk_b), .Y(clk_n));",
  "AND2 reset_gate (.A(rst_a), .B(rst_b), .Y(rst));",
  "DFFR f0 (.D(d0), .CK(clk_a), .RN(rst), .Q(q0));",
  "DFFR f1 (.D(d1), .CK(clk_n), .RN(rst_a), .Q(q1));",
];

/** Cells, primitives, copies and assignments. The last nets that are made drive the `targets`. */
function randomLogic(seed: number, sources: string[], targets: string[], count: number): string {
  const random = seededRandom(seed);
  const nets = [...sources];
  const pick = <T>(list: T[]): T => list[random.below(list.length)];
  const lines: string[] = [];
  let last = (_name: string, net: string) => `assign ${net} = ${sources[0]};`;
  for (let at = 0; at < count; at++) {
    const [a, b, c] = [pick(nets), pick(nets.slice(-4)), pick(nets)];
    const [type, text] = pick(Object.entries(FUNCTIONS));
    const wired = pinsOf(text).map((pin) => `.${pin}(${{ A: a, B: b, C: c }[pin]})`);
    const [keyword, isNamed] = [pick(["and", "nor", "xor", "xnor", "nand"]), random.below(2)];
    const cell = (name, net) => `${type} ${name} (${wired}, .Y(${net}), .VDD(VDD));`;
    last = pick([
      ...[cell, cell, cell, cell, last],
      (name, net) => `${keyword} ${isNamed ? name : ""} (${net}, ${a}, ${b}, ${c});`,
      (name, net) => `HA ${name} (.A(${a}), .B(${b}), .Y(${net}), .CO());`,
      (_, net) => `assign ${net} = ${a};`,
    ]);
    lines.push(`wire n${at};`, last(`g${at}`, `n${at}`));
    nets.push(`n${at}`);
  }
  return [...lines, ...targets.map((target, at) => `assign ${target} = n${count - 1 - at};`)].join("\n");
}

function randomDesign(seed: number, hasBlocks: boolean): string {
  const blocks = "wire b0, b1; block u0 (a, q0, b0, VDD); block u1 (b0, q1, b1, VDD);";
  return `module block (x, y, z, VDD); input x, y, VDD; output z; ${randomLogic(seed + 1, ["x", "y"], ["z"], 4)} endmodule
    module top (clk_a, clk_b, rst_a, rst_b, a, b, z, VDD); input clk_a, clk_b, rst_a, rst_b, a, b, VDD; output z;
    wire clk_n, rst, d0, d1, q0, q1; ${KEPT.join("\n")} ${hasBlocks ? blocks : ""}
    ${randomLogic(seed, ["a", "b", "q0", "q1", ...(hasBlocks ? ["b0", "b1"] : [])], ["z", "d0", "d1"], 14)} endmodule`;
}

const OPTIONS = { libraries, top: "top" };

test("an edited design keeps its function, its tests, and its flip-flops, clocks and resets", async () => {
  const edits = new Map<string, number>();
  const transforms = fc.constantFrom("rgn", "de-morgan", "resubstitute", "substitute", "expand-xor");
  await fc.assert(
    fc.asyncProperty(fc.nat(), transforms, fc.boolean(), async (seed, to, hasBlocks) => {
      const { circuit, flat } = parseDesign(randomDesign(seed, hasBlocks), OPTIONS);
      const { steps, expanded, lacking } = transformDesign(flat!, { to, libraries });
      edits.set(to, (edits.get(to) ?? 0) + steps.length + expanded);
      expect(lacking).toEqual([]);

      const written = writeModules(flat!.netlist);
      for (const line of KEPT) expect(written).toContain(line);
      const result = parseDesign(written, OPTIONS).circuit;
      expect((await checkEquivalence(circuit, result)).status).toBe("equivalent");
      const basis = to === "rgn" || to === "expand-xor" ? expandXor(circuit) : circuit;
      expect(new PathCorrespondence(basis, result).reshapedEndpoints()).toEqual([]);
      if (to === "rgn" && !hasBlocks) expect((await classifyNetwork(result)).form).toBe("rgn");
    }),
    { seed: 1, numRuns: 150 },
  );
  expect(Math.min(...edits.values())).toBeGreaterThan(20);
}, 60_000);

const SMALL = `module top (clk_a, clk_b, rst_a, rst_b, a, z, VDD); input clk_a, clk_b, rst_a, rst_b, a, VDD; output z;
  wire clk_n, rst, d0, d1, q0, q1; ${KEPT.join("\n")}
  (* src = "here" *) NAND2 g0 (.A(a), .B(q1), .Y(d0), .VDD(VDD));
  NOR2 g1 (.A(a), .B(q0), .Y(d1));
  (* keep *) AND2 g2 (.A(q0), .B(q1), .Y(z)); endmodule`;

test.for(["g0", "g0/Y", "d0"])("the gate %s keeps its name, attributes and supply", (name) => {
  const { flat } = parseDesign(SMALL, OPTIONS);
  expect(transformDesign(flat!, { to: "de-morgan", gates: [name], libraries }).steps).toHaveLength(1);
  const written = writeModules(flat!.netlist);
  expect(written).toContain('(* src = "here" *) OR2 g0 (.A(a_n), .B(q1_n), .Y(d0), .VDD(VDD));');
  expect(written).toContain("NOR2 g1");
  expect(designOf(flat!.netlist, OPTIONS).area).toBe(7);
});

test("cells of the clock and the reset, and those marked keep, are not transformed", () => {
  const { flat } = parseDesign(SMALL, OPTIONS);
  expect(() => transformDesign(flat!, { to: "de-morgan", gates: ["rst"], libraries })).toThrow("carries a clock, a reset");
  expect(transformDesign(flat!, { to: "de-morgan", libraries }).steps.map(({ gate }) => gate)).toEqual(["d0", "d1"]);
});
