import { type CellOptions, type FlatNetlist, flatten, type Netlist } from "@atspeed/design";
import { Mode, Structure } from "@atspeed/scan/tracing";
import type { TestPins } from "./test-pins.js";

/** The design as it stands between two steps of the insertion, with the test's ports held. */
export interface View {
  readonly flat: FlatNetlist;
  readonly structure: Structure;
  readonly mode: Mode;
}

export function viewOf(
  netlist: Netlist,
  options: CellOptions,
  pins: TestPins,
  phase: "shift" | "capture",
): View {
  const flat = flatten(netlist, options);
  const structure = new Structure(flat);
  const held = new Map<number, 0 | 1>();
  for (const { name, net } of flat.ports) {
    const level = pins.levels.get(name);
    if (level !== undefined)
      held.set(net, phase === "shift" && pins.scanEnables.has(name) ? (level ? 0 : 1) : level);
  }
  return { flat, structure, mode: new Mode(structure, held) };
}
