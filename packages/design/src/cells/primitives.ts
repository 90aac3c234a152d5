// The cells that Verilog and BLIF have without any library. As in Verilog, the output is the first pin.
import { NetKind } from "@atspeed/circuit";
import { constant, type Formula, input, notIf, substitute } from "../logic/formula.js";
import { formulaOfGate } from "../logic/gates.js";
import type { Cell, State } from "./cell.js";

export const GATE_KEYWORDS = new Map<string, NetKind>([
  ["and", NetKind.And],
  ["nand", NetKind.Nand],
  ["or", NetKind.Or],
  ["nor", NetKind.Nor],
  ["xor", NetKind.Xor],
  ["xnor", NetKind.Xnor],
  ["buf", NetKind.Buf],
  ["not", NetKind.Not],
]);

export const KEYWORD_OF_KIND = new Map(
  [...GATE_KEYWORDS].map(([keyword, kind]) => [kind as number, keyword]),
);

function primitive(name: string, inputCount: number, formula?: Formula, floats?: Formula): Cell {
  const pins = Array.from({ length: inputCount + 1 }, (_, pin) => (pin === 0 ? "out" : `in${pin}`));
  return { name, origin: "primitive", pins, outputs: [{ pin: 0, formula, floats }], states: [] };
}

/** The drivers of 0, 1 and an unknown value. */
export const SOURCES = [primitive("0", 0, constant(0)), primitive("1", 0, constant(1)), primitive("x", 0)];

/** What `assign y = 1'bz` puts on a net. */
export const FLOATING_SOURCE = primitive("z", 0, undefined, constant(1));

const WIDEST_SHARED_GATE = 64;
const sharedGates: Cell[] = [];

export function gateCell(kind: NetKind, inputCount: number): Cell {
  if (kind < NetKind.And) return SOURCES[kind - NetKind.Zero];
  const key = inputCount * (NetKind.Not + 1) + kind;
  if (sharedGates[key]) return sharedGates[key];
  const formula = substitute(formulaOfGate(kind, inputCount), (index) => input(index + 1));
  const cell = primitive(KEYWORD_OF_KIND.get(kind) ?? "", inputCount, formula);
  if (inputCount <= WIDEST_SHARED_GATE) sharedGates[key] = cell;
  return cell;
}

export const TRI_STATES = new Map(
  ["bufif0", "bufif1", "notif0", "notif1"].map((name) => [
    name,
    primitive(name, 2, notIf(name.startsWith("not"), input(1)), notIf(name.endsWith("1"), input(2))),
  ]),
);

function storage(name: string, pins: string[], state: Pick<State, "kind" | "data"> & Partial<State>): Cell {
  const outputs = [{ pin: pins.indexOf("Q"), formula: input(pins.length) }];
  return {
    name,
    origin: "primitive",
    pins,
    outputs,
    states: [{ clear: constant(0), preset: constant(0), ...state }],
  };
}

export const REGISTER = storage("reg", ["Q", "D", "CK", "R", "S"], {
  kind: "flip-flop",
  data: input(1),
  clock: input(2),
  clear: input(3),
  preset: input(4),
});
export const CLOCKLESS_DFF = storage("dff", ["Q", "D"], { kind: "flip-flop", data: input(1) });
export const LATCH = storage("latch", ["Q", "D", "G", "R", "S"], {
  kind: "latch",
  data: input(1),
  clock: input(2),
  clear: input(3),
  preset: input(4),
});

/** The `dff` of the ISCAS netlists, under the usual names of its clock pin. */
export const CLOCKED_DFFS = ["CK", "CLK", "clk", "C"].map((clock) =>
  storage("dff", [clock, "Q", "D"], { kind: "flip-flop", data: input(2), clock: input(0) }),
);
