// A small library, and Verilog models that were written apart from it. The cells are named as sky130's, so that the
// foundry's library and models can take their place.
import { parseLiberty } from "@atspeed/liberty";

export const PREFIX = "sky130_fd_sc_hd__";

interface Description {
  inputs: string;
  /** Each pin with its function. */
  outputs: Record<string, string>;
  /** When the first output floats. */
  floats?: string;
  storage?: string;
  verilog: string;
}

/** A state samples its inputs one step after they change, when all logic has settled, and so no race decides. */
function stored(name: string, loads: string, data: string, clear = "0", preset = "0"): string {
  const [clock, isEdge] = loads.startsWith("posedge ") ? [loads.slice(8), true] : [loads, false];
  return `reg ${name} = \`POWER_UP, ${name}_past = 1;
  wire ${name}_clock = ${clock} & 1'b1, ${name}_data = ${data} & 1'b1, ${name}_clear = ${clear}, ${name}_preset = ${preset};
  always begin
    #0.01 ${name} <= ${name}_clear ? (${name}_preset ? 1'bx : 1'b0) : ${name}_preset ? 1'b1 :
      ${name}_clock ${isEdge ? `& ~${name}_past` : ""} ? ${name}_data : ${name};
    if (${name}_past !== ${name}_clock) ${name}_past = ${name}_clock;
    else @(${name}_clock or ${name}_data or ${name}_clear or ${name}_preset);
  end`;
}

/** As processes, gates act one after another, so a race in a loop has a winner. */
function gate(inputs: string, output: string, formula: string): Description {
  const verilog = `reg r; always begin r = (${formula}) & 1'b1; @(${inputs.replaceAll(" ", ", ")}); end assign ${output} = r;`;
  return { inputs, outputs: { [output]: formula }, verilog };
}

function state(inputs: string, storage: string, model: string): Description {
  return { inputs, outputs: { Q: "IQ" }, storage, verilog: `${model} assign Q = s;` };
}

const SCAN = "((D & !SCE) | (SCD & SCE))";

export const CELLS: Record<string, Description> = {
  buf: gate("A", "X", "A"),
  inv: gate("A", "Y", "!A"),
  nand2: gate("A B", "Y", "!(A & B)"),
  and2: gate("A B", "X", "A & B"),
  or2: gate("A B", "X", "A | B"),
  xor2: gate("A B", "X", "A ^ B"),
  a21oi: gate("A1 A2 B1", "Y", "!((A1 & A2) | B1)"),
  mux2: gate("A0 A1 S", "X", "(A0 & !S) | (A1 & S)"),
  ha: {
    inputs: "A B",
    outputs: { SUM: "A ^ B", COUT: "A & B" },
    verilog: "xor (SUM, A, B); and (COUT, A, B);",
  },
  ebufn: { inputs: "A TE_B", outputs: { Z: "A" }, floats: "TE_B", verilog: "bufif0 (Z, A, TE_B);" },
  einvp: { inputs: "A TE", outputs: { Z: "!A" }, floats: "!TE", verilog: "notif1 (Z, A, TE);" },
  dfxtp: state(
    "CLK D",
    `ff (IQ, IQN) { clocked_on: "CLK"; next_state: "D"; }`,
    stored("s", "posedge CLK", "D"),
  ),
  dfrtn: state(
    "CLK_N D RESET_B",
    `ff (IQ, IQN) { clocked_on: "!CLK_N"; next_state: "D"; clear: "!RESET_B"; }`,
    stored("s", "posedge !CLK_N", "D", "!RESET_B"),
  ),
  dfstp: state(
    "CLK D SET_B",
    `ff (IQ, IQN) { clocked_on: "CLK"; next_state: "D"; preset: "!SET_B"; }`,
    stored("s", "posedge CLK", "D", "0", "!SET_B"),
  ),
  dfbbp: state(
    "CLK D RESET_B SET_B",
    `ff (IQ, IQN) { clocked_on: "CLK"; next_state: "D"; clear: "!RESET_B"; preset: "!SET_B"; }`,
    stored("s", "posedge CLK", "D", "!RESET_B", "!SET_B"),
  ),
  sdfrtp: state(
    "CLK D SCD SCE RESET_B",
    `ff (IQ, IQN) { clocked_on: "CLK"; next_state: "${SCAN}"; clear: "!RESET_B"; }`,
    stored("s", "posedge CLK", SCAN, "!RESET_B"),
  ),
  sdfxtp: state(
    "CLK D SCD SCE",
    `ff (IQ, IQN) { clocked_on: "CLK"; next_state: "${SCAN}"; }`,
    stored("s", "posedge CLK", SCAN),
  ),
  sdfstp: state(
    "CLK D SCD SCE SET_B",
    `ff (IQ, IQN) { clocked_on: "CLK"; next_state: "${SCAN}"; preset: "!SET_B"; }`,
    stored("s", "posedge CLK", SCAN, "0", "!SET_B"),
  ),
  sdfrtn: state(
    "CLK_N D SCD SCE RESET_B",
    `ff (IQ, IQN) { clocked_on: "!CLK_N"; next_state: "${SCAN}"; clear: "!RESET_B"; }`,
    stored("s", "posedge !CLK_N", SCAN, "!RESET_B"),
  ),
  dlxtp: state("GATE D", `latch (IQ, IQN) { enable: "GATE"; data_in: "D"; }`, stored("s", "GATE", "D")),
  dlxtn: state(
    "GATE_N D",
    `latch (IQ, IQN) { enable: "!GATE_N"; data_in: "D"; }`,
    stored("s", "!GATE_N", "D"),
  ),
  dlrtp: state(
    "GATE D RESET_B",
    `latch (IQ, IQN) { enable: "GATE"; data_in: "D"; clear: "!RESET_B"; }`,
    stored("s", "GATE", "D", "!RESET_B"),
  ),
  sdlclkp: {
    inputs: "CLK GATE SCE",
    outputs: { GCLK: "CLK & IQ" },
    storage: `latch (IQ, IQN) { enable: "!CLK"; data_in: "GATE | SCE"; }`,
    verilog: `${stored("s", "!CLK", "(GATE | SCE)")} assign GCLK = CLK & s;`,
  },
  // sky130 has none of these.
  twoscan: {
    inputs: "CLK D0 D1 SCD SCE",
    outputs: { Q0: "IQ0", Q1: "IQ1" },
    storage: `ff (IQ0, IQN0) { clocked_on: "CLK"; next_state: "(D0 & !SCE) | (SCD & SCE)"; }
      ff (IQ1, IQN1) { clocked_on: "CLK"; next_state: "(D1 & !SCE) | (IQ0 & SCE)"; }`,
    verilog: `${stored("s", "posedge CLK", "((D0 & !SCE) | (SCD & SCE))")}
      ${stored("t", "posedge CLK", "((D1 & !SCE) | (s & SCE))")} assign Q0 = s, Q1 = t;`,
  },
  twobit: {
    inputs: "CLK D",
    outputs: { Q0: "IQ0", Q1: "!IQ1" },
    storage: `ff (IQ0, IQN0) { clocked_on: "CLK"; next_state: "D"; } ff (IQ1, IQN1) { clocked_on: "CLK"; next_state: "IQ0"; }`,
    verilog: `${stored("s", "posedge CLK", "D")} ${stored("t", "posedge CLK", "s")} assign Q0 = s, Q1 = !t;`,
  },
  pad: {
    inputs: "A OE",
    outputs: { PAD: "A", Y: "PAD" },
    floats: "!OE",
    verilog: "bufif1 (PAD, A, OE); buf (Y, PAD);",
  },
};

export const cellName = (type: string): string => `${PREFIX}${type}_1`;
const directionOf = (pin: string): string => (pin === "PAD" ? "inout" : "output");

export const LIBERTY = `library (small) {
${Object.entries(CELLS)
  .map(([type, { inputs, outputs, floats, storage = "" }]) => {
    const pins = Object.entries(outputs).map(([pin, formula], index) => {
      const threeState = floats && index === 0 ? `three_state: "${floats}";` : "";
      return `pin (${pin}) { direction: ${directionOf(pin)}; function: "${formula}"; ${threeState} }`;
    });
    for (const pin of inputs.split(" ")) pins.push(`pin (${pin}) { direction: input; }`);
    return `cell (${cellName(type)}) { ${storage} ${pins.join(" ")} }`;
  })
  .join("\n")}
}`;

export const LIBRARY = parseLiberty(LIBERTY);

export const MODELS = `\`timescale 1ns/1ps
${Object.entries(CELLS)
  .map(([type, { inputs, outputs, verilog }]) => {
    const ports = Object.keys(outputs).map((pin) => `${directionOf(pin)} ${pin}`);
    return `module ${cellName(type)} (input ${inputs.replaceAll(" ", ", ")}, ${ports.join(", ")});\n  ${verilog}\nendmodule`;
  })
  .join("\n")}
`;
