import { expect, test } from "vitest";
import { checkChip, loadChip } from "../src/index.js";

const library = `library (one) { cell (SDFF) {
  ff (IQ, IQN) { clocked_on : "CK"; next_state : "(D & !SE) | (SI & SE)"; }
  pin (CK, D, SE, SI) { direction : input; } pin (Q) { direction : output; function : "IQ"; } } }`;
const load = (secondClock = "clk") =>
  loadChip({
    libraries: [library],
    netlist: `module top (input clk, se, si, a, output so);
      SDFF f0 (.CK(clk), .SE(se), .SI(si), .D(a), .Q(q0));
      SDFF f1 (.CK(${secondClock}), .SE(se), .SI(q0), .D(a), .Q(q1));
      SDFF f2 (.CK(clk), .SE(se), .SI(q1), .D(a), .Q(so));
    endmodule`,
  });

test("a chain that the cells do not shift as traced is an error, at the first cell that fails", async () => {
  const chip = await load();
  expect(await checkChip(chip)).toMatchObject({ confirmed: true, violations: [], failures: [] });

  const { confirmed, violations, failures } = await checkChip({ ...chip, flat: (await load("a")).flat });
  expect([confirmed, failures.length]).toEqual([false, 1]);
  expect(violations).toMatchObject([{ rule: "chain-test", severity: "error", instance: "f1", line: 3 }]);
});

test("declared chains that differ from the traced ones are errors", async () => {
  const chip = await load();
  const messagesFor = async (...declaredChains) =>
    (await checkChip({ ...chip, declaredChains })).violations.map(({ message }) => message);
  const declared = { name: "1", scanIn: "si", scanOut: "so", length: 3 };

  expect(await messagesFor(declared)).toEqual([]);
  expect(await messagesFor({ ...declared, length: 4 })).toEqual([expect.stringMatching(/4 cells.* has 3/)]);
  expect(await messagesFor({ ...declared, scanIn: "a" })).toEqual([
    expect.stringContaining('runs from "si"'),
  ]);
  expect(await messagesFor({ name: "2", scanIn: "a", scanOut: "y" })).toEqual([
    expect.stringContaining("none works"),
    expect.stringContaining("does not declare"),
  ]);
});
