import type { PortRole, ScanStatus, Violation } from "@atspeed/scan";
import type { Chip } from "../chip/chip.js";

interface CheckedChain {
  readonly scanIn: string;
  readonly scanOut: string;
  /** How many shifts fill it. */
  readonly cells: number;
  /** The ports that clock it, with `:fall` where that edge does. */
  readonly clocks: readonly string[];
  /** Its latches, which add no shift. */
  readonly lockUps: number;
}

/** By port name. */
type PortLevels = Readonly<Record<string, 0 | 1>>;

/** How a chip shifts and captures. Levels are given as the options of `loadChip` take them. */
export interface ProtocolFindings {
  readonly status: ScanStatus;
  readonly chains: readonly CheckedChain[];
  /** Each with its level between pulses. */
  readonly clocks: PortLevels;
  /** Each with the level at which it shifts. */
  readonly scanEnables: PortLevels;
  /** Each with the level at which it resets. */
  readonly resets: PortLevels;
  /** The other ports that keep one level, such as a test mode. */
  readonly held: PortLevels;
  /** The cycles before the first shift, each with the ports that it sets or pulses. */
  readonly setup: readonly Readonly<Record<string, 0 | 1 | "pulse">>[];
  /** The names of the captures that together test the chip. Empty without chains. */
  readonly captures: { readonly static: readonly string[]; readonly atSpeed: readonly string[] };
}

export interface CheckFindings extends ProtocolFindings {
  /** The chip has chains, and shifts through them as traced in a simulation of all its cells. */
  readonly confirmed: boolean;
  /** By rule: errors first, and then the rules that cost the most faults. */
  readonly violations: readonly Violation[];
}

/** The violations of one rule. */
export interface BrokenRule extends Pick<Violation, "rule" | "severity" | "faults"> {
  readonly violations: Violation[];
}

export function protocolFindings({ protocol }: Chip): ProtocolFindings {
  const { status = "none", ports = [], chains = [], setup = [] } = protocol?.scan ?? {};
  const levels = (roles: readonly PortRole[], flip: 0 | 1): PortLevels =>
    Object.fromEntries(
      ports
        .filter(({ role }) => roles.includes(role))
        .map(({ name, value = 0 }) => [name, value ^ flip ? 1 : 0]),
    );
  const captures = (kind: "static" | "at-speed"): string[] =>
    protocol && chains.length > 0 ? protocol.captures(kind).map(({ name }) => name) : [];

  const paths = protocol?.scanPaths() ?? [];
  const checked = chains.map(({ scanIn, scanOut, cells }, at) => {
    const flipFlops = paths[at].cells.filter(({ kind }) => kind === "flip-flop");
    const clocks = flipFlops.map(({ clock }) => `${clock?.port}${clock?.edge === "fall" ? ":fall" : ""}`);
    const lockUps = paths[at].cells.length - flipFlops.length;
    return { scanIn, scanOut, cells: cells.length, clocks: [...new Set(clocks)], lockUps };
  });

  return {
    status,
    chains: checked,
    clocks: levels(["clock", "idle-clock"], 0),
    scanEnables: levels(["scan-enable"], 1),
    resets: levels(["reset"], 1),
    held: levels(["held"], 0),
    setup: setup.map((cycle) => Object.fromEntries(cycle)),
    captures: { static: captures("static"), atSpeed: captures("at-speed") },
  };
}

/** A format without cells has flip-flops that are on no chain, and can break no other rule. */
export function tracedViolations({ protocol, circuit }: Chip): Violation[] {
  if (protocol) return protocol.violations();
  if (circuit.flipFlopCount === 0) return [];
  return [
    {
      rule: "no-scan",
      severity: "error",
      instance: circuit.name,
      message: "the design has flip-flops, and its format has no scan chains",
      remedy: "Check the Verilog netlist after scan insertion",
      faults: 0,
    },
  ];
}

/** Errors before warnings, and then by the faults that they cost. */
export function byRule(violations: readonly Violation[]): BrokenRule[] {
  const groups = new Map<string, Violation[]>();
  for (const violation of violations) {
    const key = `${violation.severity} ${violation.rule}`;
    if (!groups.get(key)?.push(violation)) groups.set(key, [violation]);
  }

  const rules = [...groups.values()].map((group) => ({
    rule: group[0].rule,
    severity: group[0].severity,
    faults: group.reduce((sum, { faults }) => sum + faults, 0),
    // Errors come with the breaks first, which are what must be mended.
    violations: group[0].severity === "error" ? group : group.sort((a, b) => b.faults - a.faults),
  }));
  const isError = ({ severity }: BrokenRule): number => Number(severity === "error");
  return rules.sort((a, b) => isError(b) - isError(a) || (isError(a) ? 0 : b.faults - a.faults));
}

export function worstFirst(violations: readonly Violation[]): Violation[] {
  return byRule(violations).flatMap((rule) => rule.violations);
}
