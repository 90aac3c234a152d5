// Designs that break the scan rules at random, under random options. Whatever comes in, every flip-flop must end on a
// chain, and both sets of tests must pass their replay on the whole chip.
import { readFileSync } from "node:fs";
import { type Random, seededRandom } from "@atspeed/circuit";
import { expect, test } from "vitest";
import { checkChip, deliverTests } from "../src/index.js";

const libraries = [readFileSync(new URL("../../scan-insert/test/cells.lib", import.meta.url))];
const SEEDS = Number(process.env.ATSPEED_SEEDS ?? 4);

function randomDesign(random: Random): string {
  const pick = <T>(items: T[]) => items[random.below(items.length)];
  const rarely = () => random.below(6) === 0;
  const states = Array.from({ length: 2 + random.below(20) }, (_, at) => `q${at}`);
  const nets = [...states, "a", "b", "c", "d", "e", "f"];
  const lines: string[] = [];
  const add = (type: string, pins: string, output = "Y", net = `n${lines.length}`) => {
    lines.push(`${type} u${lines.length} (${pins}, .${output}(${net}));`);
    return net;
  };
  const gate = () => add(pick(["AND", "OR", "XOR", "XOR"]), `.A(${pick(nets)}), .B(${pick(nets)})`);

  for (let gates = 0; gates < 2 * states.length; gates++) nets.push(gate());
  if (rarely()) nets.push(add("LATCH", `.G(${pick([gate(), "clk"])}), .D(${gate()})`, "Q"));
  if (rarely()) nets.push(add("AND", `.A(clk), .B(${pick(nets)})`));
  if (rarely())
    for (const enable of ["q0", add("INV", ".A(q0)")])
      nets.push(add("TBUF", `.A(${gate()}), .E(${enable})`, "Y", "bus"));

  const clocks = ["clk", "clk", "clk"];
  if (rarely()) clocks.push("clk2");
  if (rarely()) clocks.push(add("INV", ".A(q0)"));
  if (rarely()) clocks.push(add("INV", `.A(${pick(clocks)})`));
  if (rarely()) clocks.push(add("GATE", `.CK(${pick(clocks)}), .E(${gate()})`, "GCK"));
  const resets = rarely() ? ["rn", gate()] : ["rn"];

  states.forEach((state, at) => {
    const pins = `.CK(${at === 0 ? "clk" : pick(clocks)}), .D(${gate()})`;
    const [type, more] = pick([
      ["DFF", ""],
      ["DFF", ""],
      ["DFFR", `, .RN(${pick(resets)})`],
      ["DFFE", `, .E(${gate()})`],
    ]);
    add(type, pins + more, "Q", state);
  });
  lines.push(`assign x = ${states.at(-1)}, y = ${gate()}, z = ${gate()};`);
  return `module top (input clk, clk2, rn, a, b, c, d, e, f, output x, y, z);\n${lines.join("\n")}\nendmodule\n`;
}

test.for(Array.from({ length: SEEDS }, (_, seed) => seed))(
  "random design %i gets scan and tests",
  async (seed) => {
    const random = seededRandom(seed);
    const netlist = randomDesign(random);
    const clockController = random.below(3) === 0;
    const shared = { testMode: "a", sharedEnable: "b", sharedIns: ["c"], sharedOuts: ["x"] };
    const options = {
      clockController,
      testPoints: random.below(2) * 3,
      ...(random.below(3) === 0
        ? { ...shared, ...(clockController && { sharedClock: "d", sharedTrigger: "e" }) }
        : { chains: 1 + random.below(2) }),
      dontUse: random.below(5) === 0 ? ["SDFF*"] : [],
    };
    const context = `${JSON.stringify(options)}\n${netlist}`;

    const onFile = (name: string, content: () => unknown) => name.endsWith(".stil") && content();
    const { failures, chip, insertion, stuckAt } = await deliverTests({
      netlist,
      libraries,
      ...options,
      onFile,
    });
    expect([...failures, ...(await checkChip(chip)).failures], context).toEqual([]);
    expect(chip.protocol.circuit.flipFlopCount, context).toBe(insertion.flipFlops + insertion.testCells);
    expect(stuckAt.signoff.coverage, context).toBeGreaterThan(clockController ? 0.4 : 0.8);
  },
);
