// An asynchronous set or clear that comes from logic would fire while the chip shifts. In test mode it is driven by a
// reset port instead, so that tests can still fire it and see that it works.
import { NONE } from "@atspeed/design";
import { literalOf } from "../cells/functions.js";
import type { Signal } from "../edit/hierarchy.js";
import type { View } from "../view.js";
import type { Work } from "../work.js";
import { groupBy, interpose, type Root, rootOf } from "./roots.js";

/** A port, and whether it resets at 0. */
interface TestReset {
  readonly signal: Signal;
  readonly inverted: boolean;
}

export function mendResets(work: Work, view: View): void {
  const { editor, pins } = work;
  const { flat, structure, mode } = view;
  const groups = groupBy(resetRoots(work, view), ({ net, inverted }) => 2 * net + Number(inverted)).sort(
    (a, b) => b.length - a.length,
  );

  // Later steps see the port at rest, and so a latch with a reset as open.
  const hold = (port: string, resetsAtZero: boolean): void => {
    work.resetPorts.add(port);
    pins.levels.set(port, resetsAtZero ? 1 : 0);
  };

  let testReset: TestReset | undefined;
  const fromLogic = groups.filter(([{ net, inverted }]) => {
    const port =
      mode.isPort(net) && mode.levelOf(net) === undefined ? structure.portOn.get(net)!.name : undefined;
    // A port can be held at one level only, and not at all if it has another part in the test.
    if (
      port === undefined ||
      work.resetPorts.has(port) ||
      work.clockPorts.has(port) ||
      pins.taken.includes(port)
    )
      return true;
    hold(port, inverted);
    testReset ??= { signal: pins.port(port), inverted };
    return false;
  });

  if (fromLogic.length > 0 && !testReset && !pins.shared) {
    testReset = { signal: pins.add("test_reset", "input"), inverted: false };
    hold(pins.added.at(-1)!.name, false);
  }
  for (const group of fromLogic) {
    const [{ net, inverted }] = group;
    interpose(
      editor,
      view,
      group.map(({ reader }) => reader),
      (logic) => {
        if (!testReset)
          return editor.forced(logic.scope, "scan_reset", logic, pins.testMode, Number(inverted));
        const reset =
          testReset.inverted === inverted
            ? testReset.signal
            : editor.complement(logic.scope, testReset.signal);
        return editor.gate(logic.scope, "scan_reset", "mux", [logic, reset, pins.testMode]);
      },
    );
    work.mends.push({ kind: "reset-bypassed", at: flat.netName(net) });
  }
}

/** One per set or clear that can act; `inverted` says that its root fires it at 0. An open pin is tied off. */
function resetRoots(work: Work, view: View): Root[] {
  const { flat, structure, mode } = view;
  const { editor } = work;

  return structure.bits.flatMap(({ instance, state }) => {
    if (state.kind === "flip-flop" && !work.isToScan(flat.instanceName(instance))) return [];
    return [state.clear, state.preset].flatMap((force) => {
      const pin = literalOf(force);
      if (!pin || pin.index >= flat.cells[instance].pins.length || mode.valueOf(instance, force) === 0)
        return [];

      const root = rootOf(view, { instance, pin: pin.index });
      if (root.net !== NONE) return [{ ...root, inverted: root.inverted !== pin.inverted }];
      editor.connect(editor.placed(flat, instance), pin.index, editor.constant(Number(pin.inverted)));
      work.warn(
        `${flat.instanceName(instance)}/${flat.cells[instance].pins[pin.index]} was not connected, and is now tied off.`,
      );
      return [];
    });
  });
}
