import { atpgCommand } from "./atpg.js";
import { classifyCommand } from "./classify.js";
import { gradeCommand } from "./grade.js";
import { statsCommand } from "./stats.js";
import { workerCommand } from "./worker.js";

export const commands = [atpgCommand, classifyCommand, gradeCommand, statsCommand, workerCommand];
