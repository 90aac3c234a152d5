// Timing constraints for the modes of a chip with scan.
import type { DesignPort, ScanDesign } from "@atspeed/scan";

export interface SdcOptions {
  /** `functional` adds to the design's own constraints. The other two stand alone. */
  readonly mode: "functional" | "shift" | "capture";
  /** The inputs that are 0 in normal use. */
  readonly zeroInputs: readonly string[];
  /** Flip-flops that do not change during a capture, by their instances in the top module. */
  readonly steadyCells?: readonly string[];
  /** Of the at-speed cycle, in ns. A shift takes ten times as long, and at least 100 ns, as in the STIL. */
  readonly period?: number;
}

export function writeSdc({ top, ports, clockControllers = [] }: ScanDesign, options: SdcOptions): string {
  const { mode, zeroInputs, steadyCells = [], period = 10 } = options;
  const having = (...roles: DesignPort["role"][]): DesignPort[] =>
    ports.filter(({ role }) => roles.includes(role));
  const hold = (name: string, level: number): string => `set_case_analysis ${level} ${portOf(name)}`;
  const cutScanPorts = [
    ...having("scan-in").map(({ name }) => `set_false_path -from ${portOf(name)}`),
    ...having("scan-out").map(({ name }) => `set_false_path -to ${portOf(name)}`),
  ];
  const heading = `# ${mode} mode of ${top.replace(/[^\w$]/g, "_")}, written by atspeed.`;

  if (mode === "functional") {
    const scanIns = having("scan-in").map(({ name }) => name);
    const held = zeroInputs.filter((name) => !scanIns.includes(name)).map((name) => hold(name, 0));
    return lines(heading, "# Read it after the design's own constraints.", ...held, ...cutScanPorts);
  }

  const shifts = mode === "shift";
  const clocks = having("clock", "idle-clock").map(({ name }, at) => ({ name, clock: `test_clock_${at}` }));
  const cycle = shifts ? Math.max(100, 10 * period) : period;
  const periodOf = (clock: string): number =>
    clockControllers.some(({ fastClock }) => fastClock === clock) ? period : cycle;
  const triggers = clockControllers.map(({ trigger }) => trigger);
  // Chains cross between clocks, so those paths are timed during shift. No capture pulses two clocks that exchange data.
  const apart =
    !shifts && clocks.length > 1
      ? [`set_clock_groups -asynchronous ${clocks.map(({ clock }) => `-group ${clock}`).join(" ")}`]
      : [];

  return lines(
    heading,
    ...clocks.map(
      ({ name, clock }) => `create_clock -name ${clock} -period ${periodOf(name)} ${portOf(name)}`,
    ),
    ...apart,
    // A raised trigger selects the controller's fast clock.
    ...having("held", "reset").map(({ name, value = 0 }) =>
      hold(name, !shifts && triggers.includes(name) ? 1 - value : value),
    ),
    ...having("scan-enable").map(({ name, value = 0 }) => hold(name, shifts ? 1 - value : value)),
    ...(shifts
      ? []
      : [...cutScanPorts, ...steadyCells.map((name) => `set_false_path -from [get_cells ${tclWord(name)}]`)]),
  );
}

function lines(...each: string[]): string {
  return `${each.join("\n")}\n`;
}

function portOf(name: string): string {
  return `[get_ports ${tclWord(name)}]`;
}

/** SDC is Tcl, so whatever could act in a name is escaped. */
function tclWord(name: string): string {
  return /^[\w[\]]+$/.test(name) ? `{${name}}` : name.replace(/\W/g, "\\$&");
}
