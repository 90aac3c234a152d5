import type { DetectionRule, Procedure } from "@atspeed/iddt-sim";
import { Option } from "commander";
import type { FlagGroup } from "../faults/model.js";

export interface IddtFaultFlags {
  readonly detectionRule?: DetectionRule;
  readonly procedure?: Procedure;
}

export const iddtFlags: FlagGroup = {
  heading: "Supply current (IDDT) faults",
  models: ["iddt-gate", "iddt-open", "iddt-path"],
  options: () => [
    new Option(
      "--detection-rule <rule>",
      "the next gate switches, or the late value reaches its output (default: switching)",
    ).choices(["switching", "propagation"]),
  ],
};
