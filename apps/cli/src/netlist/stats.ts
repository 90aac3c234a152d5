import { countLines } from "@atspeed/circuit";
import type { Design } from "../design/load.js";
import type { Result } from "../frame/print.js";

/** What `stats` and `convert` print. */
export function statsOf({ circuit }: Design): Result {
  const { name, inputCount: inputs, outputCount: outputs, flipFlopCount: flipFlops, depth } = circuit;
  const gates = circuit.netCount - circuit.firstGate;
  const lines = countLines(circuit);
  return {
    json: { circuit: name, inputs, outputs, flipFlops, gates, depth, lines },
    rows: [
      ["Circuit", name],
      ["Inputs", inputs],
      ["Outputs", outputs],
      ["Flip-flops", flipFlops],
      ["Gates", gates],
      ["Depth", depth],
      ["Lines", lines],
    ],
  };
}
