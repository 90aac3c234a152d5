// Which flip-flops of a cell are scan cells. Attributes or usual names propose the pins, and the function decides:
// at one level of the enable, the next state must depend on the scan input alone, or on the flip-flop before it.
import type { State } from "@atspeed/design";
import { constant, input, inputsOf, simplify, substitute } from "@atspeed/design/logic";
import type { Pin } from "./pins.js";
import { attribute, type Group, groupsOf } from "./syntax.js";

const USUAL_NAMES = { enable: /^(SE|SCE|TE)$/, in: /^(SI|SCD|SD|TI)(\d*|\[\d+\])$/ };

export function withScanHints(states: readonly State[], cell: Group, pins: readonly Pin[]): State[] {
  const enablePins = scanPins("enable", cell, pins);
  const inPins = scanPins("in", cell, pins);
  const hinted: State[] = [];

  const hintOf = ({ data }: State): State["scan"] => {
    for (const enablePin of enablePins) {
      for (const shiftsAt of [1, 0] as const) {
        const shifted = substitute(data, (pin) => (pin === enablePin ? constant(shiftsAt) : input(pin)));
        const sources = inputsOf(simplify(shifted));
        if (sources.length !== 1) continue;

        if (inPins.includes(sources[0])) return { enablePin, shiftsAt, inPin: sources[0] };
        const before = hinted.at(-1)?.scan;
        const follows = sources[0] === pins.length + hinted.length - 1;
        if (follows && before?.enablePin === enablePin && before.shiftsAt === shiftsAt) return before;
      }
    }
    return undefined;
  };

  for (const state of states)
    hinted.push(state.kind === "flip-flop" ? { ...state, scan: hintOf(state) } : state);
  return hinted;
}

function scanPins(role: "enable" | "in", cell: Group, pins: readonly Pin[]): number[] {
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
  return declared.length > 0 ? declared : all.filter((pin) => USUAL_NAMES[role].test(pins[pin].name));
}
