import type { Estimator } from "../estimate/subject.js";
import type { FaultModel } from "../faults/model.js";
import type { PathFlags } from "../flags/path.js";

export const model: FaultModel<PathFlags> = {
  classify: async (request) => (await import("../paths/classify.js")).classify(request),
  atpg: async (request) => (await import("../paths/atpg.js")).atpg(request),
  grade: async (request, patterns) => (await import("../paths/grade.js")).grade(request, patterns),
};

export const estimate: Estimator = async (subject) =>
  (await import("../estimate/path-faults.js")).estimatePathFaults(subject);
