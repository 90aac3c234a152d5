import { atpgCommand } from "./atpg.js";
import { checkCommand } from "./check.js";
import { classifyCommand } from "./classify.js";
import { convertCommand } from "./convert.js";
import { estimateCommand } from "./estimate.js";
import { exportCommand } from "./export.js";
import { flowCommand } from "./flow.js";
import { gfCommand } from "./gf.js";
import { gradeCommand } from "./grade.js";
import { iddtCommand } from "./iddt.js";
import { infeasibleCommand } from "./infeasible.js";
import { pathsCommand } from "./paths.js";
import { scanCommand } from "./scan.js";
import { selectCommand } from "./select.js";
import { statsCommand } from "./stats.js";
import { transformCommand } from "./transform.js";
import { workerCommand } from "./worker.js";

export const commands = [
  atpgCommand,
  checkCommand,
  classifyCommand,
  convertCommand,
  estimateCommand,
  exportCommand,
  flowCommand,
  gfCommand,
  gradeCommand,
  iddtCommand,
  infeasibleCommand,
  pathsCommand,
  scanCommand,
  selectCommand,
  statsCommand,
  transformCommand,
  workerCommand,
];
