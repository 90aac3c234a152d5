import { atpgCommand } from "./atpg.js";
import { classifyCommand } from "./classify.js";
import { gradeCommand } from "./grade.js";
import { statsCommand } from "./stats.js";

export const commands = [atpgCommand, classifyCommand, gradeCommand, statsCommand];
