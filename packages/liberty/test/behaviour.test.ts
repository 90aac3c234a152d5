import { expect, test } from "vitest";
import { parseLiberty } from "../src/index.js";
import { simulate } from "./model.js";

const cellOf = (inputs: string, body: string) =>
  parseLiberty(
    `library (l) { type (two) { bit_width : 2; bit_from : 1; bit_to : 0; }
     cell (C) { pin (${inputs}) { direction : input; } ${body} } }`,
    { file: "l.lib" },
  ).cell("C")!;
const out = (name: string, attributes: string) => `pin (${name}) { direction : output; ${attributes} }`;
const Q = out("Q", 'function : "IQ";');

/** Steps such as `CK=0,D=1 CK=1`, and the outputs after each. */
function run(cell: ReturnType<typeof cellOf>, steps: string) {
  const apply = simulate(cell);
  const changes = (step: string) =>
    Object.fromEntries(step.split(",").map((each) => [each.slice(0, -2), Number(each.at(-1))]));
  return steps
    .split(" ")
    .map((step) => apply(changes(step)))
    .join(" ");
}

test("a state table with an edge is a flip-flop, whose X rows are unknown", () => {
  const cell = cellOf(
    "D, CK, RN, SN",
    `statetable ("D CK RN SN", "IQ IQN") { table : "- - L H : - - : L H, - - H L : - - : H L, - - L L : - - : X X,
       L/H F H H : - - : L/H H/L, - ~F H H : - - : N N"; }
     ${out("Q", "internal_node : IQ;")} ${out("QN", "internal_node : IQN;")}`,
  );
  expect(cell.states.map(({ kind }) => kind)).toEqual(["flip-flop", "flip-flop"]);
  expect(run(cell, "RN=1,SN=1,CK=0,D=1 CK=1 CK=0 D=0 RN=0 SN=0 RN=1 SN=1 CK=1 CK=0")).toBe(
    "xx xx 10 10 01 xx 10 10 10 01",
  );
});

test("a state table without an edge is a latch, with its reset apart from data and enable", () => {
  const cell = cellOf(
    "D, G, RN",
    `statetable ("D G RN", "IQ") { table : "- - L : - : L, H/L H H : - : H/L, - L H : L/H : L/H"; }
     ${out("Q", "internal_node : IQ;")}`,
  );
  const pin = (index: number) => ({ op: "input", index });
  expect(cell.states).toMatchObject([
    {
      kind: "latch",
      data: pin(0),
      clock: pin(1),
      clear: { op: "not", operand: pin(2) },
      preset: { value: 0 },
    },
  ]);
});

test("an input map makes a further copy of a table, and a chain inside a cell is found", () => {
  const cell = cellOf(
    "D0, D1, SI, SE, CK",
    `statetable ("D T E C", "N") { table : "L/H - L R : - : L/H, - L/H H R : - : L/H, - - - ~R : - : N"; }
     ${out("Q0", 'internal_node : N; input_map : "D0 SI SE CK";')}
     ${out("Q1", 'internal_node : N; input_map : "D1 Q0 SE CK";')}`,
  );
  expect(cell.states.map(({ scan }) => scan)).toEqual(Array(2).fill({ enablePin: 3, shiftsAt: 1, inPin: 2 }));
  expect(run(cell, "CK=0,SE=1,SI=1,D0=1,D1=0 CK=1 CK=0,SI=0 CK=1 CK=0,SE=0 CK=1")).toBe("xx 1x 1x 01 01 10");
});

test.for([
  ["both edges", 'statetable ("D CK", "IQ") { table : "L/H R : - : L/H, L/H F : - : L/H, - - : - : N"; }'],
  ["an edge to X", 'statetable ("D CK", "IQ") { table : "L R : - : L, H R : - : X, - ~R : - : N"; }'],
  ["no data", 'latch (IQ, IQN) { enable : "CK"; }'],
  [
    "undetermined data",
    'pin (N) { direction : internal; } ff (IQ, IQN) { clocked_on : "CK"; next_state : "N"; }',
  ],
])("a state with %s leaves its output unknown", ([, body]) => {
  const cell = cellOf("D, CK", `${body} ${Q} ${out("Y", 'function : "!D";')}`);
  expect([cell.states, cell.outputs.map(({ formula }) => formula?.op)]).toEqual([[], [undefined, "not"]]);
});

test("a malformed row is refused at its line", () => {
  expect(() => cellOf("D", `statetable ("D", "IQ") { table : "L L : - : L"; } ${Q}`)).toThrow(
    /^l\.lib:2: .*row/,
  );
});

test("the state under clear and preset together is known only if both variables agree on it", () => {
  const whenBoth = ([first, second]: string) =>
    cellOf(
      "D, CK, R, S",
      `ff (IQ, IQN) { clocked_on : CK; next_state : D; clear : R; preset : S;
         clear_preset_var1 : ${first}; clear_preset_var2 : ${second}; } ${Q}`,
    ).states[0].whenBoth;
  expect(["LH", "HL", "LL", "NN", "XX"].map(whenBoth)).toEqual([0, 1, undefined, undefined, undefined]);
});

test("a second clock passes on what the first took in", () => {
  const cell = cellOf(
    "D, CK",
    `ff (IQ, IQN) { clocked_on : CK; clocked_on_also : "!CK"; next_state : D; } ${Q}`,
  );
  expect(run(cell, "CK=0,D=1 CK=1 D=0 CK=0 CK=1 CK=0")).toBe("x x x 1 1 0");
});

test("a bank has one state per member of its bundles and buses", () => {
  const cell = cellOf(
    "CK, SE",
    `ff_bank (IQ, IQN, 2) { clocked_on : CK; next_state : "D !SE + SI SE"; }
     bundle (SI) { members (SI0, SI1); direction : input; }
     bus (D) { bus_type : two; direction : input; }
     bus (Q) { bus_type : two; direction : output; function : IQ; pin (Q[0]) { function : IQN; } }
     ${out("SO", 'function : "IQ[0]";')}`,
  );
  expect(cell.pins).toEqual(["CK", "SE", "SI0", "SI1", "D[1]", "D[0]", "Q[1]", "Q[0]", "SO"]);
  expect(cell.buses?.get("D")).toEqual([5, 4]);
  expect(cell.states.map(({ scan }) => scan?.inPin)).toEqual([2, 3]);
  expect(run(cell, "CK=0,SE=0,D[1]=1,D[0]=0,SI0=0,SI1=1 CK=1 CK=0,SE=1 CK=1")).toBe("xxx 110 110 001");
});

function clockGate(style: string, enable: string, body = "", output = "") {
  return cellOf(
    "SPARE",
    `clock_gating_integrated_cell : ${style}; ${body} ${out("GCK", `clock_gate_out_pin : true; ${output}`)}
     pin (CK) { direction : input; clock_gate_clock_pin : true; }
     pin (${enable}) { direction : input; clock_gate_enable_pin : true; }
     pin (TE) { direction : input; clock_gate_test_pin : true; }`,
  );
}

test("a clock gate has its own functions, or else what its attributes state beyond doubt", () => {
  const steps = (enable: string) => `CK=0,TE=0,${enable}=1 CK=1 ${enable}=0 CK=0 CK=1 TE=1 CK=0`;
  const own = ['latch (IQ, IQN) { enable : "!CK"; data_in : "!EB | TE"; }', 'function : "CK & IQ";'];
  expect(run(clockGate("latch_posedge_precontrol", "EB", ...own), steps("EB"))).toBe("0 0 0 0 1 1 0");
  expect(run(clockGate("latch_posedge_precontrol", "EB"), steps("EB"))).toBe("x x x x x x x");
  expect(run(clockGate("latch_posedge_precontrol", "E"), steps("E"))).toBe("0 1 1 0 0 0 0");
  expect(run(clockGate("latch_posedge_postcontrol", "E"), steps("E"))).toBe("0 1 1 0 0 1 0");
  expect(run(clockGate("latch_negedge_precontrol", "E"), steps("E"))).toBe("x 1 1 1 1 1 0");
});

test("open outputs float, a pad is read from its net, and a bus keeper drives nothing", () => {
  const open = (type: string, value: string) => out(type, `function : "${value}"; driver_type : ${type};`);
  expect(run(cellOf("A", open("open_drain", "A") + open("open_source", "A")), "A=0 A=1")).toBe("0z z1");
  expect(run(cellOf("A", open("open_drain", "1")), "A=0")).toBe("1");

  const pad = `pin (PAD) { direction : inout; function : A; three_state : "!OE"; } ${out("Y", "function : PAD;")}`;
  expect(run(cellOf("A, OE", pad), "A=0,OE=0,PAD=1")).toBe("z1");

  const keeper = 'pin (Z) { direction : inout; driver_type : bus_hold; function : Z; three_state : "1"; }';
  expect(cellOf("A", keeper).outputs).toEqual([]);
});
