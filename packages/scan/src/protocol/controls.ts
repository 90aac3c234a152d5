// The ports that the test holds: those that the user named, and those that follow by implication from what the cells
// need, such as a reset that must stay off.
import { supplyLevel } from "@atspeed/design";
import { combine, input, notIf } from "@atspeed/design/logic";
import type { PortRole } from "../scan-design.js";
import { type Levels, Mode, type Term } from "./mode.js";
import { portNet, type ScanOptions } from "./options.js";
import type { Structure } from "./structure.js";

export interface Control {
  readonly role: PortRole;
  /** During launch and capture. A scan enable has the other value during shift. */
  readonly value: 0 | 1;
}

/** By net. */
export type Controls = ReadonlyMap<number, Control>;

/** `steady` is what the other two have in common: it leaves out the scan enables. */
type Phase = "shift" | "capture" | "steady";

export function levelsOf(controls: Controls, phase: Phase): Map<number, 0 | 1> {
  const levels = new Map<number, 0 | 1>();
  for (const [net, { role, value }] of controls) {
    if (role !== "scan-enable" || phase === "capture") levels.set(net, value);
    else if (phase === "shift") levels.set(net, value ? 0 : 1);
  }
  return levels;
}

/** The controls with some more. A port keeps the role that it has. */
export function holding(controls: Controls, role: PortRole, levels: Levels): Controls {
  const extended = new Map(controls);
  for (const [net, value] of levels) if (!extended.has(net)) extended.set(net, { role, value });
  return extended;
}

export function without(controls: Controls, port: number): Controls {
  const fewer = new Map(controls);
  fewer.delete(port);
  return fewer;
}

/** `settled` are the bits that the set-up leaves with a value. */
export function modeOf(
  structure: Structure,
  controls: Controls,
  phase: Phase,
  settled: Levels = new Map(),
): Mode {
  return new Mode(structure, new Map([...levelsOf(controls, phase), ...settled]));
}

export function hasScanEnable(controls: Controls): boolean {
  return [...controls.values()].some(({ role }) => role === "scan-enable");
}

/** What the user named, and the supplies. */
export function givenControls(structure: Structure, options: ScanOptions): Controls {
  const { flat, portOn } = structure;
  const given = (levels: ScanOptions["ties"], flip: number): Levels =>
    new Map([...(levels ?? [])].map(([name, value]) => [portNet(structure, name), value ^ flip ? 1 : 0]));

  const supplies = new Map<number, 0 | 1>();
  for (const { name, net } of flat.ports) {
    const level = flat.supplies.has(net) && portOn.has(net) ? supplyLevel(name) : undefined;
    if (level !== undefined) supplies.set(net, level);
  }

  let controls = holding(new Map(), "held", given(options.ties, 0));
  controls = holding(controls, "reset", given(options.resets, 1));
  controls = holding(controls, "scan-enable", given(options.scanEnables, 1));
  return holding(controls, "power", supplies);
}

/** Adds the ports whose other level would fire an asynchronous set or clear. */
export function holdResets(structure: Structure, controls: Controls): Controls {
  const forces = structure.flipFlops.flatMap(({ instance, state }): Term[] => {
    const formula = combine("or", [state.clear, state.preset]);
    return formula.op === "constant" ? [] : [{ instance, formula }];
  });
  if (forces.length === 0) return controls;
  return holding(controls, "reset", modeOf(structure, controls, "capture").portsNeeded(forces, 0));
}

/** Adds the ports whose other level would make a scan cell shift. */
export function holdScanEnables(structure: Structure, controls: Controls): Controls {
  const mode = modeOf(structure, controls, "capture");
  return holding(controls, "scan-enable", mode.portsNeeded(shiftConditions(structure), 0));
}

/** Adds the ports without which a scan cell cannot shift, or the test pin of a clock gate cannot open it. */
export function holdForShift(structure: Structure, controls: Controls): Controls {
  const testPins = structure.bits.flatMap(({ instance }): Term[] => {
    const { testPin } = structure.flat.cells[instance];
    return testPin === undefined ? [] : [{ instance, formula: input(testPin) }];
  });
  const mode = modeOf(structure, controls, "shift");
  return holding(controls, "held", mode.portsNeeded([...shiftConditions(structure), ...testPins], 1));
}

function shiftConditions({ flipFlops }: Structure): Term[] {
  return flipFlops.flatMap(({ instance, state: { scan } }) =>
    scan ? [{ instance, formula: notIf(!scan.shiftsAt, input(scan.enablePin)) }] : [],
  );
}
