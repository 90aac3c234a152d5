// Tracing says how the chip should shift. A simulator that knows nothing of chains says whether it does.
import { ChipSimulator, type Difference } from "@atspeed/chip-sim";
import { type FlatNetlist, Level, type Program } from "@atspeed/design";
import { cyclesOf, scanProgram } from "@atspeed/pattern-io";
import type { PathCell, ScanPath, Violation } from "@atspeed/scan";
import { quote } from "@atspeed/text";
import type { Chip } from "../chip/chip.js";

const LEVEL_NAMES = "01xz";

/** Shifts 0011… through every chain. A chain that gives anything else is an error. */
export function chainTestViolations({ flat, protocol }: Chip, signal?: AbortSignal): Violation[] {
  if (!flat || !protocol?.scan.chains.length) return [];
  const program = scanProgram({ groups: [{ capture: protocol.mainCapture(), launch: "static", pairs: [] }] });
  const cycles = cyclesOf(program, program.chainTest);
  const simulator = new ChipSimulator(flat);

  const firstAt = new Map<string, Difference>();
  const onDifference = (difference: Difference): void => {
    const { name } = flat.ports[difference.pin];
    if (!firstAt.has(name)) firstAt.set(name, difference);
  };
  const { firstContentions } = simulator.replay(cycles, { signal, onDifference });

  const failures = protocol.scanPaths().flatMap((path) => {
    const difference = path.works ? firstAt.get(path.scanOut ?? "") : undefined;
    return difference ? [failure(flat, path, difference, firstUnknown(simulator, cycles, path))] : [];
  });
  const fights = [...new Set(firstContentions.map(({ net }) => net))].map((net) => contention(flat, net));
  return [...failures, ...fights];
}

/** The cell nearest to the scan input that is still unknown when the chain has been filled and emptied. */
function firstUnknown(simulator: ChipSimulator, cycles: Program, { cells }: ScanPath): PathCell | undefined {
  let levels: Uint8Array = new Uint8Array(0);
  simulator.replay(cycles, { watch: { states: cells }, onRun: ({ end }) => (levels = end) });
  return cells[levels.indexOf(Level.Unknown)];
}

function failure(flat: FlatNetlist, path: ScanPath, difference: Difference, unknown?: PathCell): Violation {
  const { cycle, expected, actual } = difference;
  const { instance } = unknown ?? path.cells[path.cells.length - 1];
  const seen = `${quote(path.scanOut ?? "")} is ${LEVEL_NAMES[actual]}, not ${LEVEL_NAMES[expected]}, in cycle ${cycle}`;
  return {
    rule: "chain-test",
    severity: "error",
    instance: flat.instanceName(instance),
    message: `${unknown ? "it stays unknown" : "its chain fails"} in a simulation of shifting: ${seen}`,
    remedy:
      "Look for a race or an unknown value on its clock, reset and scan pins; `protocol` gives set-up cycles",
    faults: 0,
    line: flat.lines.items[instance] || undefined,
  };
}

function contention(flat: FlatNetlist, net: number): Violation {
  const instance = flat.driver[net];
  return {
    rule: "contention",
    severity: "warning",
    instance: flat.instanceName(instance),
    message: `two drivers fight over ${quote(flat.netName(net))} while the chip shifts`,
    remedy: "Let scan enable switch all drivers but one off",
    faults: 0,
    line: flat.lines.items[instance] || undefined,
  };
}
