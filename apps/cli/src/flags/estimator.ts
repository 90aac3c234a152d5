import { Option } from "commander";
import type { FlagGroup } from "../faults/model.js";
import { integer } from "../frame/values.js";

const ESTIMATORS = ["pomeranz-reddy", "heragu", "modified-heragu"] as const;

export interface EstimatorFlags {
  readonly estimator?: (typeof ESTIMATORS)[number];
  readonly segment?: number;
}

export const estimatorFlags: FlagGroup = {
  heading: "Flag estimators",
  models: ["path"],
  options(command) {
    if (command !== "grade") return [];
    return [
      new Option("--estimator <name>", "show a classical estimate beside the exact count")
        .choices(ESTIMATORS)
        .conflicts("paths"),
      new Option("--segment <k>", "the nodes in a segment, for modified-heragu (default: 4)").argParser(
        integer(1),
      ),
    ];
  },
};
