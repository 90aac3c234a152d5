import { Option } from "commander";
import type { FlagGroup } from "../faults/model.js";
import { sensitizationOption, type SensitizationFlags } from "../frame/options.js";
import { integer } from "../frame/values.js";

export interface PathFlags extends SensitizationFlags {
  readonly all?: boolean;
  readonly longest?: number;
  readonly perGate?: number;
  readonly paths?: string;
}

const TARGETS = ["all", "longest", "perGate", "paths"];
export const MOST_PATHS = 1_000_000;

export const pathFlags: FlagGroup = {
  heading: "Path delay faults",
  models: ["path"],
  options(command) {
    const paths = new Option(
      "--paths <file>",
      "only the paths of a TetraMAX or Tessent path file or an OpenSTA report",
    );
    const all = new Option("--all", "every fault");
    const targets =
      command === "atpg"
        ? [
            all,
            new Option("--longest <n>", "the n longest testable paths").argParser(integer(1, MOST_PATHS)),
            new Option("--per-gate <k>", "the k longest testable paths through each gate").argParser(
              integer(1, 1000),
            ),
            paths,
          ]
        : [all, paths];
    for (const target of targets)
      target.conflicts(TARGETS.filter((other) => other !== target.attributeName()));
    return [sensitizationOption(), ...targets];
  },
};
