import { countLines } from "@atspeed/circuit";
import { countPaths } from "@atspeed/pathsets";
import type { Design } from "../design/load.js";
import type { Result } from "../frame/print.js";

/** What `stats` and `convert` print. */
export function statsOf({ circuit, scan, area }: Design): Result {
  const { name, inputCount: inputs, outputCount: outputs, flipFlopCount: flipFlops, depth } = circuit;
  const gates = circuit.netCount - circuit.firstGate;
  const lines = countLines(circuit);
  const paths = countPaths(circuit);
  const cells = circuit.cells?.instanceNames.length;
  const scanChains = scan?.chains.length;
  return {
    json: {
      circuit: name,
      inputs,
      outputs,
      flipFlops,
      gates,
      depth,
      lines,
      paths,
      pathFaults: 2n * paths,
      cells,
      area,
      scanChains,
    },
    rows: [
      ["Circuit", name],
      ["Inputs", inputs],
      ["Outputs", outputs],
      ["Flip-flops", flipFlops],
      ["Gates", gates],
      ["Depth", depth],
      ["Lines", lines],
      ["Paths", paths],
      ["Path delay faults", 2n * paths],
      ["Cells", cells],
      ["Cell area", area],
      ["Scan chains", scanChains || undefined],
    ],
  };
}
