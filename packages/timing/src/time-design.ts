import { type Delays, InputError } from "@atspeed/circuit";
import type { FlatNetlist } from "@atspeed/design";
import type { TimedDesign } from "./annotation.js";
import { CircuitSites } from "./circuit-sites.js";
import { ClockedCircuit, type UntimedPaths } from "./clocked-circuit.js";
import { annotateFromTables } from "./estimate.js";
import { Constraints } from "./sdc/constraints.js";
import { parseSdc, type SdcOptions } from "./sdc/read.js";
import { annotateFromSdf, type SdfOptions } from "./sdf/read.js";
import { ClockTree } from "./sta/clock-tree.js";
import { TimingGraph } from "./sta/graph.js";
import { SetupAnalysis } from "./sta/slacks.js";

interface Source {
  readonly content: string | Uint8Array;
}

export interface TimingOptions {
  /** Without it, delays are estimated from the libraries. */
  readonly sdf?: Source & Pick<SdfOptions, "file" | "corner">;
  readonly sdc?: Source & Pick<SdcOptions, "file" | "environment">;
  /** Without SDC: the ports that are clocks. */
  readonly clocks?: readonly string[];
  /** Of the tests, in ns. Default: the longest that the SDC gives any flip-flop of the circuit. */
  readonly period?: number;
  readonly onWarning?: (message: string) => void;
}

/** A circuit's timing under its clocks. Times are in ns. */
export interface Timing {
  /** Absent if neither the options nor an SDC give one. */
  readonly period?: number;
  /** Those that reach a flip-flop of the circuit. */
  readonly clocks: readonly { readonly name: string; readonly period: number }[];
  /** The first and the last moment at which an edge on a clock's port reaches a flip-flop. */
  readonly latency: { readonly earliest: number; readonly latest: number };
  /** Under these, a path's length is `period` less its slack. Absent without SDF or Liberty tables. */
  readonly delays?: Delays;
  /** With SDF: the same where all clocks have the period of the tests, and ports take no time. */
  readonly testerDelays?: Delays;
  /** The paths that the constraints do not promise to settle within `period`. */
  readonly untimed: readonly UntimedPaths[];
  /** The inputs that case analysis holds, by name. */
  readonly heldInputs: ReadonlyMap<string, 0 | 1>;
  /** By static timing of the whole netlist: the worst setup slack at each timed data pin and output, by name. */
  slacks(): Map<string, number>;
}

/** Times a design from `parseDesign`: clock arrivals through the clock tree, slack, and the paths that are not timed. */
export function timeDesign(design: TimedDesign, options: TimingOptions = {}): Timing {
  const { circuit, flat, instances } = design;
  const { sdf, sdc, onWarning } = options;
  if (!flat || !instances || !circuit.cells) {
    const remedy = "Give the cell netlist that this file was written for";
    throw new InputError(`${sdc ? "SDC" : "SDF"} times cell instances, and the netlist has none`, remedy, {
      file: (sdc ?? sdf)?.file,
    });
  }

  const constraints = sdc
    ? parseSdc(sdc.content, flat, { ...sdc, onWarning })
    : impliedConstraints(flat, options);
  const late = sdf
    ? annotateFromSdf(sdf.content, design, { ...sdf, onWarning })
    : annotateFromTables(design, { onWarning });
  // Sign-off sets the least delays of a capturing clock against the greatest of the rest, unless one corner is asked for.
  const early =
    sdf && sdc && !sdf.corner ? annotateFromSdf(sdf.content, design, { corner: "min" }, true) : late;

  const graph = new TimingGraph(flat, constraints.cases);
  const corners = { early: early?.annotation, late: late?.annotation };
  const tree = new ClockTree(graph, constraints, corners, ({ isPropagated }) => !isPropagated && !sdf);
  const sites = new CircuitSites(circuit, circuit.cells, flat, instances);
  const clocked = new ClockedCircuit(sites, graph, tree, constraints);

  const edges = clocked.edges.flat();
  const clocks = constraints.clocks.filter((_, at) => edges.some(({ clock }) => clock === at));
  const periods = (clocks.length > 0 ? clocks : constraints.clocks).map((clock) => clock.period);
  const period = options.period ?? (sdc && Math.max(...periods));
  const latest = edges.reduce((most, edge) => Math.max(most, edge.late), 0);
  const earliest = edges.reduce((least, edge) => Math.min(least, edge.early), latest);

  const heldInputs = new Map<string, 0 | 1>();
  sites.sourcePorts.forEach((port, net) => {
    const level = constraints.cases.get(flat.ports[port]?.net);
    if (level !== undefined) heldInputs.set(circuit.netNames[net], level);
  });

  return {
    period,
    clocks: clocks.map(({ name, period }) => ({ name, period })),
    latency: { earliest, latest },
    delays: late && clocked.bySlack(late.delays, period ?? 0),
    testerDelays: sdf && late && clocked.onTester(late.delays),
    untimed: sdc && period ? clocked.untimed(period, !!sdf) : [],
    heldInputs,
    slacks: () =>
      late
        ? new SetupAnalysis(graph, tree, constraints, late.annotation).slacks()
        : new Map<string, number>(),
  };
}

function impliedConstraints({ ports }: FlatNetlist, { clocks = [], period = 1 }: TimingOptions): Constraints {
  const constraints = new Constraints();
  for (const { name, net } of ports)
    if (clocks.includes(name))
      constraints.clocks.push({ name, period, waveform: [0, period / 2], nets: [net] });
  return constraints;
}
