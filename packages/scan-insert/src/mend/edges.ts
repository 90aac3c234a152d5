// In an at-speed test, the flip-flops of the other edge move between launch and capture, and blind all that reads them.
// One falling-edge synchroniser of a reset can so cost a tenth of a chip. Where such flip-flops are few, an XOR turns
// their clock over in test mode.
import { Clocks } from "@atspeed/scan/tracing";
import { literalOf } from "../cells/functions.js";
import type { View } from "../view.js";
import type { Work } from "../work.js";
import { groupBy, interpose } from "./roots.js";

/** Of a clock's flip-flops. More than these are worth at-speed tests of their own. */
const MOST_TURNED = 1 / 8;

/** Returns whether most flip-flops of the largest clock take its falling edge. */
export function alignEdges(work: Work, view: View): boolean {
  const { editor, pins } = work;
  const { flat, structure, mode } = view;
  const clocks = new Clocks(mode);
  const clocked = structure.flipFlops.flatMap((bit) => {
    const [clocking, pin] = [clocks.of(bit), literalOf(bit.state.clock)?.index];
    const { instance } = bit;
    return clocking && pin !== undefined && work.isToScan(flat.instanceName(instance))
      ? [{ ...clocking, instance, pin }]
      : [];
  });

  const domains = groupBy(clocked, ({ port }) => port).sort((a, b) => b.length - a.length);
  const mostFall = domains.map(
    (domain) => 2 * domain.filter(({ falling }) => falling).length > domain.length,
  );
  // The enables of latches are tested by leaving the test mode, which no test may do if that changes an edge.
  const hasLatches = structure.bits.some(
    ({ instance, state }) => state.kind === "latch" && !structure.gatesClock(instance),
  );

  domains.forEach((domain, at) => {
    const few = domain.filter(({ falling }) => falling !== mostFall[at]);
    if (hasLatches || few.length > MOST_TURNED * domain.length) return;

    for (const readers of groupBy(few, ({ instance, pin }) => flat.netOn(instance, pin)))
      interpose(editor, view, readers, (clock) =>
        editor.gate(clock.scope, "scan_edge", "xor", [clock, pins.testMode]),
      );
    for (const { instance } of few) work.mends.push({ kind: "edge-turned", at: flat.instanceName(instance) });
  });
  return mostFall.at(0) ?? false;
}
