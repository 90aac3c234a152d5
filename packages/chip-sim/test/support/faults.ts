import type { Random } from "@atspeed/circuit";
import type { FlatNetlist } from "@atspeed/design";
import type { PinFault } from "../../src/index.js";
import type { Chip } from "./chip.js";
import type { Bench } from "./icarus.js";
import { pick } from "./random.js";

const KINDS = ["stuck-at-0", "stuck-at-1", "slow-to-rise", "slow-to-fall"] as const;

/** One fault, as Icarus and as the simulator take it. No delay ends at the time of an event. */
export function randomFault(
  random: Random,
  chip: Chip,
  flat: FlatNetlist,
): { fault: Bench["fault"]; pinFault: PinFault } {
  const effect = { kind: pick(random, KINDS), delay: pick(random, [2.5, 5.5, 7.5, 13.5, 27.5]) };
  if (random.below(6) === 0) {
    const port = pick(
      random,
      chip.ports.filter(({ direction }) => direction !== "inout"),
    );
    return { fault: { pin: port.name, ...effect }, pinFault: { port: chip.ports.indexOf(port), ...effect } };
  }

  const instance = random.below(chip.instances.length);
  // The bench has no way to let a faulty pin float.
  const pin = pick(
    random,
    Object.keys(chip.instances[instance].pins).filter((name) => name !== "PAD" && name !== "Z"),
  );
  const placed = flat.localNames.indexOf(`u${instance}`);
  const slot = flat.firstSlot.items[placed] + flat.cells[placed].pins.indexOf(pin);
  return { fault: { instance, pin, ...effect }, pinFault: { slot, ...effect } };
}
