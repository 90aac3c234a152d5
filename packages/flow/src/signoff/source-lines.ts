// Leads each cell back to a line of the RTL. Yosys marks registers and named wires with `src`, and no gate keeps its
// mark through mapping. So a gate takes the line of the nearest marked register or wire that it feeds.
import { type Cell, type FlatNetlist, NONE } from "@atspeed/design";
import { inputsOf } from "@atspeed/design/logic";

const MARK = /\bsrc\s*=\s*"((?:[^"\\]|\\.)*?:\d+)/;

/** Per instance, `FILE:LINE` if there is one. Empty if the netlist has no marks. */
export function sourceLines(flat: FlatNetlist): Map<number, string> {
  const lines = new Map<number, string>();
  const instanceMarks = marksOf(flat, "instances");
  const wireMarks = marksOf(flat, "wires");

  for (let instance = 0; instance < flat.cells.length && instanceMarks.size > 0; instance++) {
    const line = instanceMarks.get(flat.instanceName(instance));
    if (line) lines.set(instance, line);
  }
  for (let net = 0; net < flat.netCount && wireMarks.size > 0; net++) {
    const name = flat.netName(net);
    const line = wireMarks.get(name) ?? wireMarks.get(name.replace(/\[\d+\]$/, ""));
    if (line && flat.driver[net] >= 0 && !lines.has(flat.driver[net])) lines.set(flat.driver[net], line);
  }

  // Iterating a map also visits what is added on the way, so the nearest mark comes first.
  for (const [instance, line] of lines) {
    for (const pin of dataPinsOf(flat.cells[instance])) {
      const net = flat.netOn(instance, pin);
      const driver = net === NONE ? NONE : flat.driver[net];
      if (driver >= 0 && !lines.has(driver)) lines.set(driver, line);
    }
  }
  return lines;
}

/** By path. */
function marksOf(flat: FlatNetlist, kind: "instances" | "wires"): Map<string, string> {
  const marks = new Map<string, string>();
  for (const { module, prefix } of flat.scopes) {
    for (const { name, attributes = "" } of module[kind]()) {
      const line = MARK.exec(attributes)?.[1];
      if (line) marks.set(prefix + name, line.replace(/\\(.)/g, "$1"));
    }
  }
  return marks;
}

/** Clocks, resets and scan serve many registers, and belong to the line of none. */
function dataPinsOf({ pins, states }: Cell): number[] {
  if (states.length === 0) return [...pins.keys()];
  return states.flatMap(({ data, scan }) =>
    inputsOf(data).filter((pin) => pin < pins.length && pin !== scan?.enablePin && pin !== scan?.inPin),
  );
}
