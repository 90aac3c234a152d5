import { decidingPin } from "../cells/functions.js";
import type { View } from "../view.js";
import type { Work } from "../work.js";

/** While the chip shifts, the enables of a bus take any value. So then its first driver is on, and the others are off. */
export function guardBuses(work: Work, { flat, structure, mode }: View): void {
  const { editor, pins } = work;

  flat.contested.forEach((isShared, net) => {
    const drivers = isShared
      ? mode.activeDrivers(net).filter(({ instance }) => flat.cells[instance].origin !== "box")
      : [];
    if (drivers.length < 2 || drivers.some(({ output }) => !output.floats)) return;

    drivers.forEach(({ instance, output }, at) => {
      // On a two-way pin the tester may be the one that drives.
      const isOn = at === 0 && !structure.portOn.has(net);
      const [pin, level] = decidingPin(output.floats!, isOn ? 0 : 1) ?? [];
      if (pin === undefined || level === undefined) return;

      const placed = editor.placed(flat, instance);
      editor.connect(
        placed,
        pin,
        editor.forced(placed.scope, "scan_bus", editor.signalOn(placed, pin), pins.scanEnable, level),
      );
    });
    work.mends.push({ kind: "bus-guarded", at: flat.netName(net) });
  });
}
