// The multiplier in library cells, a gate at a time. The ten vectors hold for these very XOR trees, and synthesis
// would rebuild trees of plain gates. It leaves cells alone that are marked to be kept.
import { InputError, NetKind } from "@atspeed/circuit";
import type { Module, Netlist } from "@atspeed/design";
import { type CellChooser, CellWriter, type Leaf } from "@atspeed/design/mapping";
import type { Multiplier } from "./multiplier.js";
import type { Steps } from "./steps.js";

/** Yosys reads the first, should it know what is inside the cells. Commercial tools read the second. */
export const KEEP = "(* keep_hierarchy, dont_touch *)";

const GATES_PER_STEP = 4096;

/** Adds a module with the name, ports and nets of the multiplier's circuit. */
export function* addMultiplierCells(netlist: Netlist, { circuit }: Multiplier, chooser: CellChooser): Steps<Module> {
  const { netNames, outputNames, inputCount, netCount, endpoints, kind, fanin, faninStart } = circuit;
  const module = netlist.addModule(circuit.name);
  const bits = new Int32Array(netCount);
  for (let net = 0; net < inputCount; net++) bits[net] = module.addPort(netNames[net], "input").bits[0];
  const outputs = outputNames.map((name) => module.addPort(name, "output").bits[0]);
  endpoints.forEach((net, output) => (bits[net] = outputs[output]));

  const writer = new CellWriter(module);
  for (let gate = circuit.firstGate; gate < netCount; gate++) {
    bits[gate] ||= module.addWire(netNames[gate]).bits[0];
    const inputs = fanin.subarray(faninStart[gate], faninStart[gate + 1]);
    const operands = Array.from(inputs, (net): Leaf => ({ op: "leaf", index: bits[net], inverted: false }));
    const tree = { op: kind[gate] === NetKind.And ? "and" : "xor", operands, inverted: false } as const;
    writer.drive(bits[gate], tree, { chooser, attributes: KEEP });
    checkCells(writer);
    if (gate % GATES_PER_STEP === 0) yield;
  }
  return module;
}

export function checkCells({ lacking }: CellWriter): void {
  if (lacking.size === 0) return;
  const names: Record<string, string> = { and: "two-input AND or NAND", or: "two-input OR or NOR", xor: "two-input XOR or XNOR", not: "inverter", buf: "buffer" };
  throw new InputError(`the library has no ${names[[...lacking][0]]} cell`, "Give a library that has one, and an inverter");
}
