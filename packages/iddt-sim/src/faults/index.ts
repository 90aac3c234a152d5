export { classifyIddtFaults, type IddtClassification, type Testability } from "./classify.js";
export type { Procedure } from "./conditions.js";
export { generateIddtTests, type IddtGenerationOptions, type IddtTests } from "./generate.js";
export { gradeIddtFaults, iddtFaultsByPair, type IddtGrade } from "./grade.js";
export {
  describeIddtFault,
  type DetectionRule,
  type IddtFaultOptions,
  iddtFaults,
  type IddtModel,
} from "./sites.js";
export {
  generateIddtPathTests,
  type IddtPathGenerationOptions,
  type IddtPathTests,
} from "./path-generate.js";
export { gradeIddtPaths, type IddtPathGrade, type IddtPathOptions } from "./path-grade.js";
export { decideIddtPaths, type IddtPathSearchOptions, type IddtPathVerdict } from "./path-decide.js";
export { type IddtPath, IddtPaths } from "./path-list.js";
