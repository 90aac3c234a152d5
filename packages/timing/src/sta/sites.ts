// The places that an exception can name, numbered: the pins by their slots, then two for each port and for each clock.
// Of those two, paths start at the first and end at the second.
import type { FlatNetlist } from "@atspeed/design";
import type { TimingException } from "../sdc/constraints.js";
import type { DesignObject } from "../sdc/tcl.js";
import { clockPinsOf, isOutputPin } from "./cell-arcs.js";
import type { TimingGraph } from "./graph.js";

type Role = "from" | "through" | "to";

export const [START, END] = [0, 1];

export function portSite(flat: FlatNetlist, port: number, side: number): number {
  return flat.slotNet.length + 2 * port + side;
}

export function clockSite(flat: FlatNetlist, clock: number, side: number): number {
  return portSite(flat, flat.ports.length + clock, side);
}

/** The stages of an exception, as `ExceptionMatcher` takes them. */
export function stagesOf(graph: TimingGraph, { from, through, to }: TimingException): Int32Array[] {
  const stage = (objects: readonly DesignObject[], role: Role): Int32Array =>
    Int32Array.from(objects.flatMap((object) => sitesOf(graph, object, role)));
  return [
    ...(from ? [stage(from, "from")] : []),
    ...through.map((objects) => stage(objects, "through")),
    ...(to ? [stage(to, "to")] : []),
  ];
}

function sitesOf({ flat, outputPins }: TimingGraph, { kind, id }: DesignObject, role: Role): number[] {
  const sides = { from: [START], through: [START, END], to: [END] }[role];
  if (kind === "pin") return [id];
  if (kind === "clock") return sides.map((side) => clockSite(flat, id, side));
  if (kind === "port") return sides.map((side) => portSite(flat, id, side));
  if (kind === "net") {
    if (flat.driver[id] >= 0) return [flat.firstSlot.items[flat.driver[id]] + outputPins[id]];
    return flat.ports.flatMap(({ net }, port) => (net === id ? [portSite(flat, port, START)] : []));
  }

  const cell = flat.cells[id];
  const clockPins = clockPinsOf(cell);
  const isNamed = (pin: number): boolean => {
    if (role === "through") return isOutputPin(cell, pin);
    if (role === "from") return clockPins.includes(pin);
    return clockPins.length > 0 && !clockPins.includes(pin) && !isOutputPin(cell, pin);
  };
  return [...cell.pins.keys()].filter(isNamed).map((pin) => flat.firstSlot.items[id] + pin);
}
