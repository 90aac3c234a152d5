import { usualScanPins } from "@atspeed/design/reader";
import type { Pin } from "./pins.js";
import { attribute, type Group, groupsOf } from "./syntax.js";

/** The pins that the library gives a role in scan, or else those with a usual name for it. */
export function scanPins(role: "enable" | "in", cell: Group, pins: readonly Pin[]): number[] {
  const hasRole = (group: Group): boolean =>
    attribute(group, "nextstate_type") === `scan_${role}` ||
    (attribute(group, "signal_type") ?? "").startsWith(`test_scan_${role}`);
  const inTestCell = groupsOf(cell, "test_cell").flatMap(({ groups }) =>
    groups.filter(hasRole).flatMap((group) => group.attributes.get("members") ?? group.names),
  );

  const all = [...pins.keys()];
  const declared = all.filter(
    (pin) => hasRole(pins[pin].group) || inTestCell.includes(pins[pin].name.replace(/\[.*/, "")),
  );
  return declared.length > 0
    ? declared
    : usualScanPins(
        role,
        pins.map(({ name }) => name),
      );
}
