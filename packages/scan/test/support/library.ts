// A small library with one cell of each kind. A sketch gives a cell's inputs in the order of `inputs`.
import { parseLiberty } from "../../../liberty/src/index.js";

interface TestCell {
  readonly inputs: readonly string[];
  /** By pin, the attributes of its Liberty group. */
  readonly outputs: Readonly<Record<string, string>>;
  readonly storage?: string;
}

const is = (formula: string) => `function : "${formula}";`;
const gate = (inputs: string, formula: string): TestCell => ({
  inputs: inputs.split(" "),
  outputs: { Y: is(formula) },
});
const ff = (next: string, more = "", clock = "CK", state = "IQ") =>
  `ff (${state}, ${state}N) { clocked_on : "${clock}"; next_state : "${next}"; ${more} }`;
const latch = (enable: string, data: string) =>
  `latch (IQ, IQN) { enable : "${enable}"; data_in : "${data}"; }`;
const storing = (
  inputs: string,
  storage: string,
  outputs: TestCell["outputs"] = { Q: is("IQ"), QN: is("IQN") },
) => ({
  inputs: inputs.split(" "),
  outputs,
  storage,
});
const SCAN_MUX = "(D & !SE) | (SI & SE)";

export const CELLS: Readonly<Record<string, TestCell>> = {
  BUF: gate("A", "A"),
  INV: gate("A", "!A"),
  AND: gate("A B", "A & B"),
  OR: gate("A B", "A | B"),
  NAND: gate("A B", "!(A & B)"),
  NOR: gate("A B", "!(A | B)"),
  XOR: gate("A B", "A ^ B"),
  MUX: gate("S A B", "(A & !S) | (B & S)"),
  TRI: { inputs: ["EN", "A"], outputs: { Y: `${is("A")} three_state : "!EN";` } },
  DFF: storing("CK D", ff("D")),
  DFFN: storing("CK D", ff("D", "", "!CK")),
  DFFR: storing("CK D RN", ff("D", `clear : "!RN";`)),
  DFFS: storing("CK D SN", ff("D", `preset : "!SN";`)),
  SDFF: storing("CK SE SI D", ff(SCAN_MUX)),
  SDFFN: storing("CK SE SI D", ff(SCAN_MUX, "", "!CK")),
  SDFFR: storing("CK SE SI D RN", ff(SCAN_MUX, `clear : "!RN";`)),
  SDFFE: storing("CK SE SI D E", ff("(((D & E) | (IQ & !E)) & !SE) | (SI & SE)")),
  // Its scan output is quiet during capture.
  SDFFG: storing("CK SE SI D", ff(SCAN_MUX), { Q: is("IQ"), SO: is("IQ & SE") }),
  // Two bits, with the chain between them inside.
  SDFF2: storing(
    "CK SE SI D0 D1",
    ff("(D0 & !SE) | (SI & SE)", "", "CK", "IA") + ff("(D1 & !SE) | (IA & SE)", "", "CK", "IB"),
    { Q0: is("IA"), Q1: is("IB") },
  ),
  // With a lock-up latch before its scan output.
  SDFFL: storing("CK SE SI D", ff(SCAN_MUX, "", "CK", "IA") + latch("!CK", "IA"), {
    Q: is("IA"),
    SO: is("IQ"),
  }),
  LATCH: storing("G D", latch("G", "D")),
  LATCHN: storing("GN D", latch("!GN", "D")),
  // Clock gates, whose outputs rest low and high.
  ICG: storing("CK E TE", latch("!CK", "E | TE"), { GCK: is("CK & IQ") }),
  ICGN: storing("CK E TE", latch("CK", "E | TE"), { GCK: is("CK | !IQ") }),
};

function cellGroup(name: string, { inputs, outputs, storage = "" }: TestCell) {
  const pins = [
    ...inputs.map(
      (pin) => `pin (${pin}) { direction : input; ${pin === "TE" ? "clock_gate_test_pin : true;" : ""} }`,
    ),
    ...Object.entries(outputs).map(
      ([pin, attributes]) => `pin (${pin}) { direction : output; ${attributes} }`,
    ),
  ];
  return `cell (${name}) { ${storage} ${pins.join(" ")} }`;
}

export const LIBERTY = `library (test) {\n${Object.entries(CELLS)
  .map(([name, cell]) => cellGroup(name, cell))
  .join("\n")}\n}\n`;

export const library = parseLiberty(LIBERTY);
