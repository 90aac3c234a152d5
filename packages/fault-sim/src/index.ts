export type { GradeBudgets } from "./paths/budgets.js";
export {
  gradePathFaults,
  gradePathFaultsInBatches,
  type PathGrade,
  type PathGradeOptions,
} from "./paths/grade.js";
export { gradePathFaultsInTasks } from "./paths/grade-in-tasks.js";
export { calmedPairs } from "./calm.js";
export { type CaptureTiming, TimingMasks } from "./masks.js";
export { SensitisedPaths } from "./paths/sensitised-paths.js";
export { LineSimulator } from "./lines/detections.js";
export {
  checkedLineFaults,
  type LineFault,
  lineFaultId,
  lineFaultOf,
  lineFaults,
  type LineModel,
  type Sites,
} from "./lines/faults.js";
export { gradeLineFaults, type LineGrade, type LineOptions } from "./lines/grade.js";
