// The iddt-path faults that a job is about, and their names.
import type { Circuit, Delays } from "@atspeed/circuit";
import { type IddtPath, IddtPaths } from "@atspeed/iddt-sim";
import { CircuitNames } from "@atspeed/netlist-io";
import { PathSet } from "@atspeed/pathsets";
import { parsePathList } from "@atspeed/pattern-io";
import { checkStatusRows } from "../faults/lists.js";
import { contentOf, fileOf, type Input } from "../job/input.js";
import { refuseTogether } from "../job/options.js";
import type { Setting } from "../tests/mode.js";

interface Choice {
  readonly paths?: Input;
  readonly longest?: number;
}

/** Those of `paths` or of `longest`. The longest are sought among the paths that the mode lets a pair sensitise. */
export async function chosenIddtPaths(
  { chip: { circuit }, mode, job }: Setting,
  options: Choice,
  delays: Delays,
): Promise<IddtPath[] | undefined> {
  const { paths, longest } = options;
  refuseTogether(options, "paths", ["longest"]);
  if (paths !== undefined) {
    const reading = { file: fileOf(paths), onWarning: job.warn };
    return [...PathSet.of(circuit, parsePathList(contentOf(paths), circuit, reading))];
  }
  if (longest === undefined) return undefined;

  const { longestPaths } = await import("@atspeed/atpg-pdf");
  const search = { delays, sensitization: "non-robust", testableOnly: true, maskOutputs: false } as const;
  const found = await longestPaths(circuit, longest, { ...mode, ...job.run, ...search });
  if (!found.exact)
    job.note("a budget ran out, so longer testable paths than some of the chosen ones may exist.");
  return found.paths.map(({ fault }) => fault);
}

/** For a status list. It throws if they are too many. */
export function allIddtPaths(circuit: Circuit, ends?: "any" | "endpoints"): IddtPaths {
  const all = new IddtPaths(circuit, ends);
  checkStatusRows(all.count);
  return all;
}

/** Returns the function that gives a fault's launch and its pins, which end at a gate if it has no endpoint. */
export function iddtPathNamer(circuit: Circuit): (path: IddtPath) => [launch: string, pins: string] {
  const names = new CircuitNames(circuit);
  return (path) => [path.rising ? "rise" : "fall", names.path(path).join(" ")];
}
