export { classifyLineFaults, type LineClassification } from "./classify/classify.js";
export { generateLineTests, type LineTestOptions, type LineTests } from "./generate.js";
