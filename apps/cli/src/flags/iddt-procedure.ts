import { Option } from "commander";
import type { FlagGroup } from "../faults/model.js";

export const iddtProcedureFlags: FlagGroup = {
  heading: "Supply current (IDDT) faults",
  models: ["iddt-gate", "iddt-open"],
  options(command) {
    const procedure = new Option(
      "--procedure <name>",
      "five-valued asks for hazard-free side inputs (default: two-vector)",
    );
    return command === "atpg" ? [procedure.choices(["two-vector", "five-valued"])] : [];
  },
};
