import type { Circuit, PathFault } from "@atspeed/circuit";
import { parsePathList, writePathList } from "@atspeed/pattern-io";
import { readInput } from "../frame/input.js";
import { writeOutput } from "../frame/output.js";
import { warn } from "../frame/terminal.js";

/** The faults of a TetraMAX or Tessent path file or an OpenSTA report, each once. */
export function loadPathList(file: string, circuit: Circuit): PathFault[] {
  return parsePathList(readInput(file), circuit, { file, onWarning: warn });
}

export function savePathList(file: string, circuit: Circuit, faults: Iterable<PathFault>): void {
  writeOutput(file, writePathList(circuit, faults));
}
