import { LIMITS, quote } from "@atspeed/text";
import { attribute, type Group, groupsOf } from "./syntax.js";

/** Where a pin or a stored bit stands in its bus, bundle or bank. */
export interface Lane {
  readonly position: number;
  readonly width: number;
}

/** One wire of a cell. A member of a bus or bundle inherits what its group says. */
export interface Pin {
  readonly name: string;
  readonly group: Group;
  readonly lane?: Lane;
}

export interface CellPins {
  readonly byName: ReadonlyMap<string, Pin>;
  /** The members of each bus and bundle, in the order of the library: a bus starts at its left index. */
  readonly vectors: ReadonlyMap<string, readonly string[]>;
}

/** Lists a cell's pins, with buses and bundles taken apart. */
export function readPins(cell: Group, library: Group, fail: (problem: string, at: Group) => Error): CellPins {
  const byName = new Map<string, Pin>();
  const vectors = new Map<string, string[]>();

  for (const group of cell.groups) {
    if (group.type === "pin")
      for (const name of group.names.flatMap(expandRange)) byName.set(name, { name, group });
    if (group.type !== "bus" && group.type !== "bundle") continue;

    const members =
      group.type === "bus" ? busMembers(group, [cell, library]) : group.attributes.get("members");
    if (!members?.length)
      throw fail(`${group.type} ${quote(group.names.join())} has no known members`, group);
    vectors.set(group.names[0], members);

    const ownGroups = new Map<string, Group>();
    for (const pin of groupsOf(group, "pin"))
      for (const name of pin.names.flatMap(expandRange)) ownGroups.set(name, pin);

    members.forEach((name, position) => {
      const lane = { position, width: members.length };
      byName.set(name, { name, lane, group: inherit(group, ownGroups.get(name)) });
    });
  }
  return { byName, vectors };
}

export function directionOf(pin: Pin | undefined): string | undefined {
  return (
    pin &&
    (attribute(pin.group, "direction") ?? (pin.group.attributes.has("function") ? "output" : undefined))
  );
}

function busMembers(bus: Group, scopes: readonly Group[]): string[] | undefined {
  const type = scopes
    .flatMap((scope) => groupsOf(scope, "type"))
    .find(({ names }) => names[0] === attribute(bus, "bus_type"));
  if (!type) return undefined;

  const last = Number(attribute(type, "bit_width") ?? 1) - 1;
  const [left, right] = attribute(type, "downto") === "true" ? [last, 0] : [0, last];
  return bitNames(
    bus.names[0],
    Number(attribute(type, "bit_from") ?? left),
    Number(attribute(type, "bit_to") ?? right),
    attribute(scopes[1], "bus_naming_style"),
  );
}

/** `D[1:0]` stands for `D[1]` and `D[0]`. */
export function expandRange(name: string): string[] {
  const range = /^(.*)\[(\d+):(\d+)\]$/.exec(name);
  return range ? bitNames(range[1], Number(range[2]), Number(range[3])) : [name];
}

function bitNames(bus: string, left: number, right: number, style = "%s[%d]"): string[] {
  const length = Math.abs(left - right) + 1;
  if (!(length <= LIMITS.cellWidth)) return [];
  return Array.from({ length }, (_, at) =>
    style.replace(/%[sd]/g, (field) => (field === "%s" ? bus : String(left < right ? left + at : left - at))),
  );
}

function inherit(outer: Group, own?: Group): Group {
  return {
    ...(own ?? outer),
    attributes: new Map([...outer.attributes, ...(own?.attributes ?? [])]),
    groups: [...groupsOf(outer, "timing"), ...(own?.groups ?? [])],
  };
}
