import type { DelayMode, DetectionRule } from "@atspeed/iddt-sim";
import { Option } from "commander";
import { timingOptions } from "../current/flags.js";
import type { FlagGroup } from "../faults/model.js";
import { fraction, integer } from "../frame/values.js";

export interface IddtPathFlags {
  readonly detectionRule?: DetectionRule;
  readonly pathEnds?: "any" | "endpoints";
  readonly gateDelays?: string;
  readonly delayMode?: DelayMode;
  readonly maxEvents?: number;
  readonly target?: number;
  readonly candidates?: string;
  readonly maxPairs?: number;
}

export const iddtPathFlags: FlagGroup = {
  heading: "Supply current (IDDT) faults",
  models: ["iddt-path"],
  options(command) {
    const ends = new Option(
      "--path-ends <where>",
      "any also counts paths that stop short of an endpoint (default: any)",
    );
    const options = [ends.choices(["any", "endpoints"]), ...timingOptions()];
    if (command === "grade") return options;
    options.push(
      new Option("--max-pairs <n>", "the most pairs to try (default: 4096, or all candidates)").argParser(
        integer(1, 2 ** 20),
      ),
    );
    if (command === "classify") return options;
    return [
      ...options,
      new Option("--target <fraction>", "stop at this fault coverage: 0.9 or 90%").argParser(fraction),
      new Option("--candidates <file>", "choose among these patterns instead of random ones"),
    ];
  },
};
