import { estimatorFlags } from "./estimator.js";
import { iddtFlags } from "./iddt.js";
import { iddtPathFlags } from "./iddt-path.js";
import { iddtProcedureFlags } from "./iddt-procedure.js";
import { inputLaunchFlags } from "./input-launch.js";
import { lineFlags } from "./line.js";
import { pathFlags } from "./path.js";
import { reportFlags } from "./report.js";

export const flagGroups = [
  estimatorFlags,
  iddtFlags,
  iddtPathFlags,
  iddtProcedureFlags,
  inputLaunchFlags,
  lineFlags,
  pathFlags,
  reportFlags,
];
