export type { TransformBudgets } from "./budgets.js";
export { type Classification, classifyNetwork, type MixedPaths, type SolverOptions } from "./classify.js";
export { PathCorrespondence } from "./correspondence.js";
export { type DesignEdits, type DesignTransformOptions, transformDesign } from "./design/transform-design.js";
export { expandXor } from "./expand-xor.js";
export { type RestrictedNetwork, toRgn } from "./rgn.js";
export type { Step } from "./steps.js";
export {
  applySteps,
  deMorgan,
  resubstitute,
  type Selection,
  substitute,
  type Transformed,
} from "./transform.js";
export { universalDelayTests } from "./universal.js";
export { checkEquivalence, compareDetected, type Equivalence, type Preservation } from "./verify.js";
