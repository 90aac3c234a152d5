import { ChipSimulator, type PinFault } from "@atspeed/chip-sim";
import type { Block, FlatNetlist } from "@atspeed/design";
import { cyclesOf, scanProgram } from "@atspeed/pattern-io";
import type { GeneratedTests } from "../../src/index.js";

const PERIOD = 10;

export interface NamedFault {
  kind: PinFault["kind"];
  pin: string;
}

export function programOf({ applied }: GeneratedTests): Block[] {
  return [...cyclesOf(scanProgram(applied!, { period: PERIOD }))];
}

/** The faults to which the sign-off list gives a status. */
export function faultsCalled(status: string, tests: GeneratedTests): NamedFault[] {
  const rows = [...tests.signoffCsv()].join("").split(/\r?\n/);
  return rows
    .map((row) => row.split(","))
    .flatMap(([called, kind, pin]) => (called === status ? [{ kind, pin }] : []));
}

/**
 * The faults with which the chip passes the program. A fault that stops the chains leaves only x to see, so it is
 * enough if the program fails from all 0 and also from all 1. A slow pin is late by more than a period or, as on
 * a clock, by more than a pulse.
 */
export function escapes(flat: FlatNetlist, program: Block[], faults: NamedFault[]): NamedFault[] {
  const places = new Map<string, { slot: number } | { port: number }>(
    flat.ports.map(({ name }, port) => [name, { port }]),
  );
  flat.cells.forEach(({ pins }, instance) =>
    pins.forEach((pin, at) =>
      places.set(`${flat.instanceName(instance)}/${pin}`, { slot: flat.firstSlot.items[instance] + at }),
    ),
  );

  const simulator = new ChipSimulator(flat);
  const passing = (list: NamedFault[], powerUp: "x" | 0 | 1, periods: number): NamedFault[] => {
    const trials = list.map(({ kind, pin }) => ({
      fault: { ...places.get(pin)!, kind, delay: periods * PERIOD },
      program,
    }));
    const detected = simulator.detect(trials, { powerUp });
    return list.filter((_, at) => !detected[at]);
  };

  const left = passing(faults, "x", 1.5);
  if (faults[0]?.kind.startsWith("slow")) return passing(left, "x", 0.75);
  return [...new Set([...passing(left, 0, 0), ...passing(left, 1, 0)])];
}
