import type { Circuit, PathFault } from "@atspeed/circuit";
import { CircuitNames } from "@atspeed/netlist-io";
import type { Fault } from "../../faults/model.js";

export function pathFaultOf(fault: Fault): PathFault {
  if (typeof fault === "object") return fault;
  throw new RangeError("A fault of this model is a path: { source, pins, endpoint, rising }.");
}

/** Returns the function that names a fault by its launch and its pins. */
export function pathNamer(circuit: Circuit): (fault: Fault) => string {
  let names: CircuitNames | undefined;
  return (fault) => {
    const path = pathFaultOf(fault);
    names ??= new CircuitNames(circuit);
    return [path.rising ? "rise" : "fall", ...names.path(path)].join(" ");
  };
}
