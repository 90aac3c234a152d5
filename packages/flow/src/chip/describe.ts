import { countLines } from "@atspeed/circuit";
import { countPaths } from "@atspeed/pathsets";
import { type Result, startJob } from "../job/job.js";
import type { Row } from "../job/summary.js";
import type { Chip } from "./chip.js";

export interface ChipDescription extends Result {
  readonly inputs: number;
  readonly outputs: number;
  readonly flipFlops: number;
  readonly gates: number;
  readonly depth: number;
  readonly lines: number;
  readonly paths: bigint;
  readonly pathFaults: bigint;
  readonly cells?: number;
  readonly area?: number;
  readonly scanChains?: number;
}

/** Counts a chip's gates, lines and paths. */
export function describeChip({ circuit, scan, area }: Chip): ChipDescription {
  const job = startJob({});
  const paths = countPaths(circuit);
  const figures = {
    inputs: circuit.inputCount,
    outputs: circuit.outputCount,
    flipFlops: circuit.flipFlopCount,
    gates: circuit.netCount - circuit.firstGate,
    depth: circuit.depth,
    lines: countLines(circuit),
    paths,
    pathFaults: 2n * paths,
    cells: circuit.cells?.instanceNames.length,
    area,
    scanChains: scan?.chains.length,
  };

  const rows: Row[] = [
    ["Circuit", circuit.name],
    ["Inputs", figures.inputs],
    ["Outputs", figures.outputs],
    ["Flip-flops", figures.flipFlops],
    ["Gates", figures.gates],
    ["Depth", figures.depth],
    ["Lines", figures.lines],
    ["Paths", paths],
    ["Path delay faults", figures.pathFaults],
    ["Cells", figures.cells],
    ["Cell area", area],
    ["Scan chains", figures.scanChains || undefined],
  ];
  return { ...figures, ...job.end(), summary: () => ({ json: { circuit: circuit.name, ...figures }, rows }) };
}
