// A clock gate from its clock_gate_* attributes, for a library that gives it no latch and no state table.
import type { Cell, State } from "@atspeed/design";
import { combine, constant, input, not } from "@atspeed/design/logic";
import type { Pin } from "./pins.js";
import { attribute, type Group } from "./syntax.js";

/** The attributes give no polarity, so a name that may mean "active low" leaves it open. */
function mayBeActiveLow(name: string): boolean {
  return /(_L|[BN])$/i.test(name) && !/(^|_|CLK|CK)EN$/i.test(name);
}

function pinWithRole(pins: readonly Pin[], role: string): number {
  return pins.findIndex(({ group }) => attribute(group, `clock_gate_${role}_pin`) === "true");
}

/** The latch and the gated clock that the attributes state, if they leave no doubt. */
export function statedClockGate(
  cell: Group,
  pins: readonly Pin[],
): Pick<Cell, "states" | "outputs"> | undefined {
  const style = /^latch_(pos|neg)edge(?:_(pre|post)control)?(?:_obs)?$/.exec(
    attribute(cell, "clock_gating_integrated_cell") ?? "",
  );
  const [clock, enable, test, out] = ["clock", "enable", "test", "out"].map((role) =>
    pinWithRole(pins, role),
  );
  if (!style || clock < 0 || enable < 0 || out < 0) return undefined;

  const [, edge, control] = style;
  if (test >= 0 !== Boolean(control)) return undefined;
  if ([enable, test].some((pin) => pin >= 0 && mayBeActiveLow(pins[pin].name))) return undefined;
  if (edge === "pos" && [clock, out].some((pin) => mayBeActiveLow(pins[pin].name))) return undefined;

  const latch: State = {
    kind: "latch",
    data: combine("or", [input(enable), control === "pre" ? input(test) : constant(0)]),
    clock: edge === "pos" ? not(input(clock)) : input(clock),
    clear: constant(0),
    preset: constant(0),
  };
  const open = combine("or", [input(pins.length), control === "post" ? input(test) : constant(0)]);
  const formula =
    edge === "pos" ? combine("and", [input(clock), open]) : combine("or", [input(clock), not(open)]);
  return { states: [latch], outputs: [{ pin: out, formula }] };
}

export function testPinOf(pins: readonly Pin[]): number | undefined {
  const pin = pinWithRole(pins, "test");
  return pin < 0 ? undefined : pin;
}
