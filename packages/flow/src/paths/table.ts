import { fillPairs } from "@atspeed/atpg-core";
import type { DecidedPath } from "@atspeed/atpg-pdf";
import { type Circuit, evaluate, NetKind, seededRandom, type TestRules } from "@atspeed/circuit";
import { CircuitNames } from "@atspeed/netlist-io";
import type { PathDrawing, Section } from "@atspeed/report";
import type { Chip } from "../chip/chip.js";
import { type NamedPath, namePath, reasonInWords } from "./describe.js";

/** A path with the class that its row shows. */
export interface ShownPath extends DecidedPath {
  readonly label: string;
}

const GATE_TYPES = Object.keys(NetKind).map((name) => name.toUpperCase());
const VALUES = "01x";

function captionOf({ status, conflict }: NamedPath): string {
  if (status === "testable")
    return "Each side input shows its value under both vectors of one test of this path; x is left open.";
  if (status === "aborted") return "The budget ran out before this path was decided.";
  return conflict ? `Untestable (${reasonInWords(conflict)}).` : "Untestable.";
}

function draw(circuit: Circuit, { fault, cube, conflict }: DecidedPath, caption: string): PathDrawing {
  const { netNames, fanin, faninStart, pinGate, kind } = circuit;
  const frames = cube && [evaluate(circuit, cube.v1), evaluate(circuit, cube.v2)];
  const gates = fault.pins.map((onPath) => {
    const gate = pinGate[onPath];
    const sides = [...fanin.subarray(faninStart[gate], faninStart[gate + 1])]
      .filter((_, at) => faninStart[gate] + at !== onPath)
      .map((net) => {
        const clash = conflict?.find((condition) => condition.gate === gate && condition.net === net);
        const needed = clash ? `needs ${clash.value ?? "steady"}` : "";
        const value = frames?.map((values) => VALUES[values[net]]).join("→") ?? needed;
        return { net: netNames[net], value, conflicts: clash !== undefined };
      });
    return { type: GATE_TYPES[kind[gate]], net: netNames[gate], sides };
  });
  return { source: netNames[fault.source], rising: fault.rising, gates, caption };
}

/** A table of paths, each of which is drawn when its row is chosen. */
export function pathTable(
  { circuit, period }: Chip,
  rules: TestRules,
  paths: readonly ShownPath[],
  note: string,
): Section {
  // A cube leaves out the values that the launch mode dictates.
  const cubes = paths.flatMap(({ cube }) => cube ?? []);
  fillPairs(circuit, rules, cubes, { fill: "x", random: seededRandom(1) });
  const names = new CircuitNames(circuit);
  const named = paths.map((path) => namePath(circuit, names, path, period));
  const slackIf = <T>(cell: T): T[] => (period === undefined ? [] : [cell]);
  return {
    kind: "table",
    title: "The longest paths",
    note: `${note} Choose a row to draw its path.`,
    columns: ["length", ...slackIf("slack"), "status", "launch", "from", "to"],
    rows: named.map(({ length, slack, launch, pins }, at) => [
      length,
      ...slackIf(slack),
      paths[at].label,
      launch,
      pins[0],
      pins.at(-1),
    ]),
    drawings: paths.map((path, at) => draw(circuit, path, captionOf(named[at]))),
  };
}
